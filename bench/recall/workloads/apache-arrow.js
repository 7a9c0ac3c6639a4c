import { nest } from './nest.js';
import arrow from '../node_modules/apache-arrow/Arrow.node.js';

const { Field, Int32, List, Table, tableFromIPC, tableToIPC, util, vectorFromArray } = arrow;
const type = nest(new Int32(), (inner) => new List(new Field('item', inner, true)));
const vector = vectorFromArray([nest(1, (inner) => [inner])], type);
const table = new Table({ lists: vector });
const copy = tableFromIPC(tableToIPC(table));
util.compareSchemas(table.schema, copy.schema);
type.toString();
void vector.byteLength;
JSON.stringify(copy.get(0));
