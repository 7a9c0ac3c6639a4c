import { nest } from './nest.js';
import avro from '../node_modules/avsc/lib/index.js';

const schema = nest('int', (inner) => ({ type: 'map', values: { type: 'array', items: ['null', inner] } }));
const value = nest(1, (inner) => ({ key: [inner] }));
const type = avro.Type.forSchema(schema);
const bytes = type.toBuffer(value);
type.fromBuffer(bytes);
type.isValid(value);
type.clone(value, {});
type.fromString(type.toString(value));
type.fromBuffer(bytes, type.createResolver(avro.Type.forSchema(schema)));
type.schema();
avro.Type.forValue([value, value]);

const lists = avro.Type.forSchema(nest('int', (items) => ({ type: 'array', items })));
const list = lists.toBuffer(nest(1, (inner) => [inner]));
lists.compareBuffers(list, list);
avro.readSchema(nest('int', (inner) => `array<${inner}>`));

const encoder = new avro.streams.RawEncoder(type);
encoder.pipe(new avro.streams.RawDecoder(type)).resume();
encoder.end(value);
