// Small programs in which classes, closures, prototypes and proxies are made from each other without rhyme or reason.
import { createRandom } from '../runtime/random.js';

const METHODS = ['a', 'b', 'c'];
const VARIABLES = ['this', 'x', 'y', 'shared', 'Base', 'make'];

/** `E`, `S` and `F` stand for an expression, a statement and a function, `V` for a variable and `M` for a method. */
const FORMS = {
  E: [
    'V',
    'V.M',
    'V[V]',
    'V.constructor',
    'E(E)',
    'E.M(E)',
    'E.call(E, E)',
    'E.bind(E, E)',
    'new (E)(E)',
    '(F)',
    '((y) => E)',
    '[E].map(E)',
    'Object.create(E)',
    'Object.assign(E, E)',
    'new Proxy(E, { get(x, y) { return E; }, apply(x, y) { return E; } })',
    '({ M(x) { S return E; }, __proto__: E })',
    '({ get M() { return E; }, ...E })',
    '(class extends (E) { constructor(x) { super(x, () => x); S } M(x) { S return super.M(E); } })',
  ],
  S: [
    'E;',
    'V.M = E;',
    'V[x] = E;',
    'shared = E;',
    'y = E;',
    'V.prototype.M = E;',
    'if (x instanceof V) x.M(E);',
    '{ function Made() { S } Made.prototype = E; y = new Made(); }',
  ],
  F: ['function (x) { let y; S S return E; }'],
  V: VARIABLES,
  M: METHODS,
};
const SMALLEST = { ...FORMS, E: ['V'], S: ['shared = V;'] };
const HOLE = /\b[ESFVM]\b/g;
const ROUNDS = 4;

export function generateTangle(seed) {
  const random = createRandom(seed);
  let code = [
    'let shared, x, y;',
    'function Base(x) { S }',
    'const make = F;',
    ...METHODS.map((name) => `Base.prototype.${name} = F;`),
    'new Base(make).a(Base); make(new Base());',
  ].join('\n');
  for (let round = 0; code.search(HOLE) >= 0; round++)
    code = code.replace(HOLE, (hole) => random.pick((round < ROUNDS ? FORMS : SMALLEST)[hole]));
  return code;
}
