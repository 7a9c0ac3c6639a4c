import { nest } from './nest.js';
import {
  clone,
  definitionSyntax,
  fromPlainObject,
  generate,
  lexer,
  parse,
} from '../node_modules/css-tree/dist/csstree.esm.js';
import { toPlainObject, walk } from '../node_modules/css-tree/dist/csstree.esm.js';

const selector = nest('a', (inner) => `:not(${inner})`);
const width = nest('1px', (inner) => `calc(1px + ${inner})`);
const sheet = parse(nest(`${selector} { width: ${width} }`, (inner) => `@media screen { ${inner} }`));
walk(sheet, () => {});
generate(sheet);
fromPlainObject(toPlainObject(clone(sheet)));

const grammar = nest('a', (inner) => `[ b | ${inner} ]?`);
const syntax = definitionSyntax.parse(grammar);
definitionSyntax.walk(syntax, () => {});
definitionSyntax.generate(syntax);
lexer.match(syntax, 'a');
