import { nest } from './nest.js';
import iterables from '../node_modules/ix/iterable/index.js';
import operators from '../node_modules/ix/iterable/operators/index.js';

const { from, toArray } = iterables;
const { filter, flat, map, orderBy, thenBy } = operators;

const same = (item) => item;
toArray(nest(from([1, 2]), (source) => source.pipe(map(same), filter(Boolean))));
toArray(from(nest([1], (inner) => [inner])).pipe(flat()));
toArray(nest(from([1, 1]).pipe(orderBy(same)), (sorted) => sorted.pipe(thenBy(same))));
