import { nest } from './nest.js';
import _ from '../node_modules/underscore/underscore-esm-min.js';

const data = () => nest({ leaf: 1 }, (inner) => ({ next: [inner] }));
_.isEqual(data(), data());
_.flatten(nest([1], (inner) => [inner]));
nest(_.identity, (inner) => _.compose(_.identity, _.partial(inner)))(1);
