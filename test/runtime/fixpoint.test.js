import { bool, dualBool, lattice, map, set } from 'unplugin-no-recursion/fixpoint';
import { describe, expect, test } from 'vitest';

const RING = 200_000;
const ring = (kind, define) => {
  const all = Array.from({ length: RING }, (_, index) => kind.lazy(() => define(all[(index + 1) % RING], index)));
  return all;
};

test('an equation that is only itself has the least, or the greatest, value', () => {
  const solve = (kind) => {
    const x = kind.lazy(() => x);
    return x.get();
  };
  expect([bool, dualBool, set, map].map(solve)).toEqual([false, true, new Set(), new Map()]);
});

test('nothing is defined until it is needed, and then once', () => {
  const defined = [];
  const named = (name, define) => bool.lazy(() => (defined.push(name), define()));
  const a = named('a', () => bool.or([b]));
  const b = named('b', () => bool.of(true));
  named('unused', () => a);
  expect([b.get(), a.get(), a.get(), defined]).toEqual([true, true, true, ['b', 'a']]);
});

describe('get() inside a definition', () => {
  test('throws where it needs that definition, from wherever it is asked', () => {
    const a = bool.lazy(() => bool.of(!b.get()));
    const b = bool.lazy(() => bool.or([a]));
    for (const equation of [b, a, b]) expect(() => equation.get()).toThrow(/still being defined/);
    const s = set.lazy(() => set.filter(() => s.get().size === 0, set.of([1])));
    expect(() => s.get()).toThrow(/still being defined/);
  });

  test('reads an equation that does not need it, even one being solved alongside', () => {
    const banned = set.lazy(() => set.insert(2, banned));
    const kept = set.filter((n) => !banned.get().has(n), set.of([1, 2, 3]));
    const counted = set.lazy(() => set.of([banned.get().size * 100]));
    expect([...set.unions([banned, kept]).get()]).toEqual([1, 2, 3]);
    expect([...kept.get(), ...counted.get()]).toEqual([1, 3, 100]);
  });
});

test('an exception in a callback leaves no half-solved equation', () => {
  let fails = true;
  const keeps = (n) => {
    if (fails && n === 2) throw new Error('not yet');
    return true;
  };
  const s = set.lazy(() => set.filter(keeps, set.union(s, set.of([1, 2, 3]))));
  expect(() => s.get()).toThrow('not yet');
  fails = false;
  expect([...s.get()]).toEqual([1, 2, 3]);
});

test('JavaScript callers are told what the types would have refused', () => {
  expect(() => bool.not(bool.of(true))).toThrow('Expected an equation of dualBool, but got one of bool.');
  expect(() => bool.or([true])).toThrow('but got a plain boolean');
  expect(() => bool.or(bool.of(true), bool.of(false))).toThrow('Expected a list');
  expect(() => set.lazy(() => new Set()).get()).toThrow('Expected an equation of set');
  expect(() => map.of([['inner', map.of()]])).toThrow('cannot be maps');
  expect(() => map.insert('k', set.of(), map.of([['k', bool.of(true)]])).get()).toThrow('holds both');
});

describe('a ring of 200,000 equations', () => {
  test('of booleans, sets and maps needs no stack', () => {
    const booleans = ring(bool, (next, index) => bool.or([next, bool.of(index === 7)]));
    expect(booleans.every((each) => each.get())).toBe(true);
    const sets = ring(set, (next, index) => (index % 100_000 === 7 ? set.insert(index, next) : next));
    expect([...sets[8].get()]).toEqual([7, 100_007]);
    const maps = ring(map, (next, index) => (index === 7 ? map.insert('k', bool.of(true), next) : next));
    expect([...maps[8].get()]).toEqual([['k', true]]);
  });

  test.each([1, -1])('takes a linear number of joins (direction %i)', (sign) => {
    let joins = 0;
    const largest = lattice({ name: 'largest', bottom: -Infinity, join: (a, b) => (joins++, Math.max(a, b)) });
    const all = ring(largest, (next, index) => largest.join([next, largest.of(sign * index + RING)]));
    expect(all[RING / 2].get()).toBe(sign > 0 ? 2 * RING - 1 : RING);
    expect(joins).toBeLessThan(10 * RING);
  });
});

describe("a user's lattice", () => {
  const distance = lattice({ name: 'distance', bottom: Infinity, join: Math.min, maxHeight: 100 });
  const plus = (step, from) => distance.monotone((d) => d + step, [from]);

  test('feeds booleans and takes conditions', () => {
    const far = distance.lazy(() => distance.join([distance.of(9), plus(1, far)]));
    const near = distance.join([far, distance.when(distance.reaches(10, far), distance.of(2))]);
    const never = distance.when(distance.reaches(8, far), distance.of(2));
    expect([far.get(), near.get(), never.get()]).toEqual([9, 2, Infinity]);
    expect(distance.reaches(Infinity, never).get()).toBe(true);
  });

  test('throws where a value grows for ever', () => {
    const x = distance.lazy(() => distance.join([distance.of(0), plus(-1, x)]));
    expect(() => x.get()).toThrow(/distance grew 100 times/);
  });
});
