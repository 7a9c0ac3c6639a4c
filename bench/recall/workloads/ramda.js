import { nest } from './nest.js';
import {
  assocPath,
  clone,
  dissocPath,
  equals,
  flatten,
  mergeDeepRight,
  toString,
} from '../node_modules/ramda/es/index.js';

const data = () => nest({ leaf: 1 }, (inner) => ({ inner }));
const path = nest([], (inner) => [...inner, 'inner']);
clone(data());
equals(data(), data());
toString(data());
mergeDeepRight(data(), data());
assocPath(path, 1, data());
dissocPath(path, data());
flatten(nest([1], (inner) => [inner]));
