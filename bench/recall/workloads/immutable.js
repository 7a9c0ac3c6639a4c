import { nest } from './nest.js';
import { fromJS, hash, is, List, Map, Seq } from '../node_modules/immutable/dist/immutable.es.js';

const plain = (leaf) => nest({ leaf }, (inner) => ({ next: inner }));
const path = nest([], (keys) => [...keys, 'next']);
const [one, other] = [fromJS(plain(1)), fromJS(plain(1))];
is(one, other);
hash(one);
one.toJS();
one.toString();
one.setIn([...path, 'leaf'], 2);
one.mergeDeep(Map(plain(3)));
nest(List([1]), (inner) => List([inner]))
  .flatten()
  .toArray();
nest(Seq([1, 2]), (inner) => inner.map((n) => n + 1).filter(Boolean)).toArray();
