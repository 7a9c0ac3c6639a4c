import { nest } from './nest.js';
import { parseScript } from 'meriyah';

parseScript(nest('a', (inner) => `f([1 + (${inner})], { k: !b })`));
parseScript(nest('a;', (inner) => `if (b) { while (c) { ${inner} } }`));
parseScript(`let ${nest('a', (inner) => `[{ k: ${inner} }]`)} = b;`);
parseScript(nest('a', (inner) => `new ${inner}`) + nest('', (inner) => `${inner}.b`));
