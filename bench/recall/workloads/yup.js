import { nest } from './nest.js';
import { array, lazy, number, object } from '../node_modules/yup/index.esm.js';

const schema = nest(number(), (inner) => object({ list: array(lazy(() => inner)) }));
const value = nest(1, (inner) => ({ list: [inner] }));
schema.validateSync(value);
schema.cast(value);
const plain = nest(number(), (inner) => object({ inner }));
plain.describe();
plain.getDefault();
plain.deepPartial();
object().default(value).clone();
