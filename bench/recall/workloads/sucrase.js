import { nest } from './nest.js';
import sucrase from '../node_modules/sucrase/dist/index.js';

const sources = [
  nest('x;', (inner) => `if (a) { ${inner} }`),
  `x = ${nest('y', (inner) => `!(${inner})`)};`,
  `let x: ${nest('T', (inner) => `List<${inner}>`)};`,
  `x = ${nest('<b />', (inner) => `<a>${inner}</a>`)};`,
  `export const ${nest('x', (inner) => `[${inner}]`)} = y;`,
  nest('', (inner) => `class A { m() { ${inner} } }`),
];
for (const source of sources) sucrase.transform(source, { transforms: ['typescript', 'jsx', 'imports'] });
