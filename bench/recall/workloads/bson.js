import { nest } from './nest.js';
import bson from '../node_modules/bson/lib/bson.cjs';

const { Code, EJSON, Long, calculateObjectSize, deserialize, serialize } = bson;
const record = nest({ count: Long.fromInt(1) }, (inner) => ({ list: [inner] }));
deserialize(serialize(record));
calculateObjectSize(record);
EJSON.parse(EJSON.stringify(record));
const scoped = nest({}, (scope) => ({ code: new Code('run()', scope) }));
deserialize(serialize(scoped));
EJSON.deserialize(EJSON.serialize(scoped));
