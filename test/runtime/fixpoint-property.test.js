// Random systems of equations, each term both built with the library and evaluated by plain iteration.
import { bool, dualBool, map, set } from 'unplugin-no-recursion/fixpoint';
import { expect, test } from 'vitest';
import { createRandom } from './random.js';

const KINDS = { bool, dualBool, set, map };
const BOTTOM = { bool: false, dualBool: true, set: [], map: [] };
const VARIABLES = Object.keys(KINDS).flatMap((kind) => [0, 1, 2].map((index) => ({ kind, name: kind + index })));

// In the model a set is a sorted array, and a map a sorted array of [key, set].
const unite = (...sets) => [...new Set(sets.flat())].toSorted();
const keysOf = (entries) => entries.map(([key]) => key);
const valueAt = (key, entries) => unite(...entries.filter(([other]) => other === key).map(([, value]) => value));
const merge = (...maps) => unite(...maps.map(keysOf)).map((key) => [key, valueAt(key, maps.flat())]);

/** For each kind: the kinds of the operands, the library's term, and the model's. `k` is a small number. */
const booleanTerms = (own, self, other) => [
  [[], (k) => own.of(k === 0), (k) => k === 0],
  [[], () => own.and([]), () => true],
  [[], () => own.or([]), () => false],
  [[self, self], (_, a, b) => own.and([a, b, a]), (_, a, b) => a && b],
  [[self, self], (_, a, b) => own.or([a, b]), (_, a, b) => a || b],
  [[other], (_, a) => own.not(a), (_, a) => !a],
];
const TERMS = {
  bool: [
    ...booleanTerms(bool, 'bool', 'dualBool'),
    [['set'], set.has, (k, a) => a.includes(k)],
    [['map'], map.has, (k, a) => keysOf(a).includes(k)],
  ],
  dualBool: [
    ...booleanTerms(dualBool, 'dualBool', 'bool'),
    [['set'], (_, a) => set.isEmpty(a), (_, a) => a.length === 0],
    [['map'], (_, a) => map.isEmpty(a), (_, a) => a.length === 0],
  ],
  set: [
    [[], (k) => set.of([3, k]), (k) => unite([k, 3])],
    [['set'], set.insert, (k, a) => unite(a, [k])],
    [['set'], set.delete, (k, a) => a.filter((e) => e !== k)],
    [['set'], (k, a) => set.filter((e) => e >= k, a), (k, a) => a.filter((e) => e >= k)],
    [['set', 'set'], (_, a, b) => set.union(a, b), (_, a, b) => unite(a, b)],
    [['set', 'set', 'set'], (_, ...all) => set.unions(all), (_, ...all) => unite(...all)],
    [['set', 'set'], (_, a, b) => set.intersection(a, b), (_, a, b) => a.filter((e) => b.includes(e))],
    [['bool', 'set'], (_, c, a) => set.when(c, a), (_, c, a) => (c ? a : [])],
    [['map', 'set'], map.at, (k, a, least) => unite(valueAt(k, a), least)],
  ],
  map: [
    [['set'], (k, value) => map.of([[k, value]]), (k, value) => [[k, value]]],
    [['set', 'map'], map.insert, (k, value, a) => merge(a, [[k, value]])],
    [['map'], map.delete, (k, a) => a.filter(([key]) => key !== k)],
    [['map'], (k, a) => map.filter((key) => key >= k, a), (k, a) => a.filter(([key]) => key >= k)],
    [['map', 'map'], (_, a, b) => map.union(a, b), (_, a, b) => merge(a, b)],
    [['map', 'map', 'map'], (_, ...all) => map.unions(all), (_, ...all) => merge(...all)],
    [
      ['map', 'map'],
      (_, a, b) => map.intersection(a, b),
      (_, a, b) => merge(a, b).filter(([key]) => keysOf(a).includes(key) && keysOf(b).includes(key)),
    ],
    [['bool', 'map'], (_, c, a) => map.when(c, a), (_, c, a) => (c ? a : [])],
  ],
};

function randomTerm(random, kind, depth) {
  if (depth === 0 || random.below(5) === 0) {
    const name = kind + random.below(3);
    return { build: (scope) => scope[name], evaluate: (scope) => scope[name] };
  }
  const [kinds, build, evaluate] = random.pick(TERMS[kind]);
  const k = random.below(4);
  const operands = kinds.map((operand) => randomTerm(random, operand, depth - 1));
  return {
    build: (scope) => build(k, ...operands.map((operand) => operand.build(scope))),
    evaluate: (scope) => evaluate(k, ...operands.map((operand) => operand.evaluate(scope))),
  };
}

function iterate(system) {
  let values = Object.fromEntries(system.map(({ name, kind }) => [name, BOTTOM[kind]]));
  for (;;) {
    const next = Object.fromEntries(system.map(({ name, term }) => [name, term.evaluate(values)]));
    if (JSON.stringify(next) === JSON.stringify(values)) return values;
    values = next;
  }
}

const plain = (value) =>
  value instanceof Map
    ? [...value].map(([key, inner]) => [key, [...inner]])
    : value instanceof Set
      ? [...value]
      : value;

test('the solver agrees with plain iteration, in any order of get()', () => {
  for (let seed = 0; seed < 500; seed++) {
    const random = createRandom(seed);
    const system = VARIABLES.map((variable) => ({ ...variable, term: randomTerm(random, variable.kind, 3) }));
    const expected = iterate(system);
    for (let order = 0; order < 3; order++) {
      const scope = {};
      for (const { name, kind, term } of system) scope[name] = KINDS[kind].lazy(() => term.build(scope));
      const answers = random.shuffle(system).map(({ name }) => [name, plain(scope[name].get())]);
      expect(Object.fromEntries(answers), `seed ${seed}`).toEqual(expected);
    }
  }
});
