import { nest } from './nest.js';
import buble from '../node_modules/buble/dist/buble.cjs.js';

buble.transform(`let top = 1; ${nest('top++;', (inner) => `{ const each = () => { ${inner} }; }`)}`);
buble.transform(`const ${nest('leaf', (inner) => `{ key: [${inner}] }`)} = source;`);
buble.transform(`(${nest('leaf', (inner) => `{ key: ${inner} }`)} = source);`);
buble.transform(`view = ${nest('<b />', (inner) => `<a>${inner}</a>`)};`);
buble.transform(`function run() { ${nest('use(this, arguments);', (inner) => `for (let i = 0; ; ) { ${inner} }`)} }`);
buble.transform(`sum = ${nest('1', (inner) => `(${inner} ** 2)`)};`);
