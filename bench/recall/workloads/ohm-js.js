import { nest } from './nest.js';
import { grammar } from '../node_modules/ohm-js/index.mjs';
import { toAST } from '../node_modules/ohm-js/extras/index.mjs';

const sums = grammar(`Sums {
  Sum = Sum "+" Term -- plus
      | Term
  Term = "(" Sum ")" -- group
       | digit+ -- number
  Deep = ${nest('"a"', (inner) => `(${inner} | "c")`)}
}`);
const match = sums.match(nest('1', (inner) => `(${inner}+2)`));
void sums.match(nest('', (inner) => `(${inner}`)).message;
void sums.match('x', 'Deep').message;
toAST(match);
sums.toRecipe();
sums.rules.Deep.body.toString();
sums.rules.Deep.body.toDisplayString();

const semantics = sums.createSemantics().addOperation('count', {
  _nonterminal: (...parts) => parts.reduce((sum, part) => sum + part.count(), 0),
  _iter: (...parts) => parts.length,
  _terminal: () => 1,
});
semantics(match).count();
nest(sums, (parent, level) => grammar(`Heir${level} <: Parent {}`, { Parent: parent })).toRecipe();
