/** Lodash, and Underscore and es-toolkit, which share its names. Much recursion in applications goes through these. */
import { type Behaviour, each, Kind, type Table } from '../behaviour.js';

/** They take a list or an object, and run the callback on what it holds. */
const visits: Behaviour = { runs: [1], passes: ['values0'] };

export const UTILITIES: Table = {
  ...each('lodash:', 'each eachRight forEach forEachRight forIn forOwn', { ...visits, returns: ['arg0'] }),
  ...each('lodash:', 'some every findIndex findLastIndex findKey sumBy meanBy countBy', visits),
  ...each('lodash:', 'find findLast minBy maxBy', { ...visits, returns: ['values0'] }),
  ...each('lodash:', 'filter reject remove sortBy uniqBy', { ...visits, makes: Kind.Array, returns: ['values0'] }),
  'lodash:.map': { ...visits, makes: Kind.Array, returns: ['result'] },
  ...each('lodash:', 'flatMap flatMapDeep', { ...visits, makes: Kind.Array, returns: ['flat result'] }),
  ...each('lodash:', 'mapValues mapObject mapKeys pickBy omitBy groupBy keyBy partition', visits),
  ...each('lodash:', 'reduce reduceRight transform', {
    runs: [1],
    passes: ['arg2', 'values0'],
    returns: ['result', 'arg2'],
  }),
  // These call a method whose name is a path, and reading them would only show that it may be any.
  ...each('lodash:', 'invoke invokeMap result', {}),
  'lodash:.times': { runs: [1], makes: Kind.Array, returns: ['result'] },
  ...each('lodash:', 'assign assignIn extend defaults', { special: 'assign' }),
  ...each('lodash:', 'partial partialRight', { special: 'partial' }),
  ...each('lodash:', 'debounce throttle', { special: 'defer' }),
};
