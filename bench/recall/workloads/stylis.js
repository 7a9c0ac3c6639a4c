import { nest } from './nest.js';
import { compile, middleware, prefixer, serialize, stringify } from 'stylis';

const sheet = nest('a { user-select: none }', (inner) => `@media screen { ${inner} }`);
serialize(compile(sheet), middleware([prefixer, stringify]));
compile(`a { width: ${nest('1px', (inner) => `calc(${inner})`)} }`);
