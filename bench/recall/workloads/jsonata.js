import { nest } from './nest.js';
import jsonata from '../node_modules/jsonata/jsonata.js';

const data = () => nest({ leaf: 1 }, (inner) => ({ next: [inner] }));
const lists = nest([{ leaf: 1 }], (inner) => [inner]);
await jsonata(nest('1', (inner) => `(1 + ${inner})`)).evaluate({});
await jsonata(nest('1', (inner) => `{ "a": [$abs(${inner})] }.a[0]`)).evaluate({});
await jsonata('**.leaf').evaluate(data());
await jsonata('a = b').evaluate({ a: data(), b: data() });
await jsonata('[$lookup(lists, "leaf"), $keys(lists), $spread(lists), $boolean(lists), *]').evaluate({ lists });
