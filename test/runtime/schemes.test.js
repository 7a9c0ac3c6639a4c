import {
  call,
  fold,
  foldAsync,
  foldShared,
  refold,
  run,
  SKIP,
  STOP,
  unfold,
  walk,
} from 'unplugin-no-recursion/schemes';
import { describe, expect, test } from 'vitest';
import { createRandom } from './random.js';

const MILLION = 1_000_000;
const node = (name, ...kids) => ({ name, kids });
const kidsOf = ({ kids }) => kids;
const show = ({ name }, texts) => `${name}(${texts})`;
const tree = node('a', node('b', node('c'), node('d')), node('e'));
const countDown = (n) => (n > 0 ? [n - 1] : []);
const height = (_, [below = -1]) => below + 1;

function randomTree(random) {
  const nodes = [node(0)];
  for (const child of random.some(40, (index) => node(index + 1))) {
    random.pick(nodes).kids.push(child);
    nodes.push(child);
  }
  return nodes;
}

test('every fold agrees with native recursion, in its result and in the order of its callbacks', async () => {
  const native = (root, childrenOf, step) =>
    step(
      root,
      childrenOf(root).map((child) => native(child, childrenOf, step)),
    );
  const observe = async (scheme, root) => {
    const log = [];
    const result = await scheme(
      root,
      (n) => (log.push(`down ${n.name}`), n.kids),
      (n, texts) => (log.push(`up ${n.name}`), show(n, texts)),
    );
    return { result, log };
  };
  for (let seed = 0; seed < 100; seed++) {
    const [root] = randomTree(createRandom(seed));
    const expected = await observe(native, root);
    for (const scheme of [fold, foldShared, foldAsync]) expect(await observe(scheme, root)).toEqual(expected);
  }
});

test('children may be any iterable, or nothing', () => {
  expect(fold(tree, (n) => (n.kids.length > 0 ? new Set(n.kids) : undefined), show)).toBe('a(b(c(),d()),e())');
  expect(fold(tree, () => null, show)).toBe('a()');
  expect(() => fold(tree, (n) => ({ first: n.kids[0] }), show)).toThrow(/not iterable/);
});

test('foldShared visits a shared node once, by identity or by key', () => {
  let shared = node('leaf');
  for (let level = 0; level < 50; level++) shared = node(level, shared, shared);
  let steps = 0;
  expect(foldShared(shared, kidsOf, (_, [a = 1, b = 0]) => (steps++, a + b))).toBe(2 ** 50);
  expect(steps).toBe(51);
  const neighbours = ([x, y]) =>
    x && y
      ? [
          [x - 1, y],
          [x, y - 1],
        ]
      : [];
  expect(foldShared([16, 16], neighbours, (_, [a = 1, b = 0]) => a + b, { key: String })).toBe(601_080_390);
});

test('foldAsync waits for both callbacks, and rejects when one does', async () => {
  const later =
    (fn) =>
    async (...args) =>
      fn(...args);
  expect(await foldAsync(tree, later(kidsOf), later(show))).toBe('a(b(c(),d()),e())');
  await expect(foldAsync(tree, kidsOf, () => Promise.reject(new Error('no')))).rejects.toThrow('no');
});

test('unfold grows plain objects, and refold folds them without building them', () => {
  const expand = (n) => (n > 0 ? { n, children: [n - 1, 0] } : { n });
  const leaf = { n: 0, children: [] };
  expect(unfold(2, expand)).toEqual({ n: 2, children: [{ n: 1, children: [leaf, leaf] }, leaf] });
  expect(refold(2, expand, ({ n }, texts) => `${n}(${texts})`)).toBe('2(1(0(),0()),0())');
});

test('walk enters and leaves in order, skips and stops', () => {
  const visit = (onEnter = {}, onLeave = {}) => {
    const log = [];
    const stopped = walk(tree, kidsOf, {
      enter: ({ name }, ancestors) => (log.push(`${name}${ancestors.length}`), onEnter[name]),
      leave: ({ name }) => (log.push(`/${name}`), onLeave[name]),
    });
    return [log.join(' '), stopped?.name];
  };
  expect(visit()).toEqual(['a0 b1 c2 /c d2 /d /b e1 /e /a', undefined]);
  expect(visit({ b: SKIP })).toEqual(['a0 b1 /b e1 /e /a', undefined]);
  expect(visit({ d: STOP })).toEqual(['a0 b1 c2 /c d2', 'd']);
  expect(visit({}, { b: STOP })).toEqual(['a0 b1 c2 /c d2 /d /b', 'b']);
  expect(() => walk(tree, kidsOf, () => {})).toThrow(/needs a visitor/);
});

describe('run', () => {
  test('runs mutual recursion, with yield and with yield*', () => {
    function* isEven(n) {
      return n === 0 || (yield call(isOdd, n - 1));
    }
    function* isOdd(n) {
      return n !== 0 && (yield* call(isEven, n - 1));
    }
    expect([run(isEven(MILLION)), run(isEven(7))]).toEqual([true, false]);
  });

  test('treats exceptions and finally as real calls do', () => {
    const body = (invoke) => `
      try {
        for (const kid of n.kids) log.push(${invoke('kid')});
        if (n.name % 3 === 0) throw n.name % 2 ? undefined : n.name;
        return n.name;
      } catch (error) {
        if (n.name % 4 !== 0) throw error;
        return 'caught ' + error;
      } finally {
        log.push('finally ' + n.name);
        if (n.name % 5 === 0 && n.kids[0]) log.push(${invoke('n.kids[0]')});
        if (n.name % 7 === 6) return 'overruled';
      }`;
    const native = new Function('root', 'log', `function f(n) {${body((x) => `f(${x})`)}} return f(root)`);
    const yielding = `function* f(n) {${body((x) => `yield call(f, ${x})`)}} return run(f(root))`;
    const driven = new Function('root', 'log', 'run', 'call', yielding);
    const observe = (fn, root) => {
      const log = [];
      try {
        return { returned: fn(root, log, run, call), log };
      } catch (error) {
        return { threw: [error], log };
      }
    };
    for (let seed = 0; seed < 200; seed++) {
      const [root] = randomTree(createRandom(seed));
      expect(observe(driven, root)).toEqual(observe(native, root));
    }
  });

  test('says what is wrong with a yield that is no call', () => {
    function* plain() {
      yield 1;
    }
    function* notAGenerator() {
      yield call(Math.abs, 1);
    }
    expect(() => run(plain())).toThrow(/yield only calls/);
    expect(() => run(notAGenerator())).toThrow(/generator functions/);
    expect(() => run(plain)).toThrow(/generator functions/);
    expect(() => run((async function* () {})())).toThrow(/synchronous/);
  });

  test('throws into the call that goes too deep', () => {
    function* dive(depth) {
      try {
        return yield call(dive, depth + 1);
      } catch (error) {
        return `${depth} ${error.name}`;
      }
    }
    expect(run(dive(1), { maxDepth: 10 })).toBe('10 RangeError');
  });
});

test('a million levels need no stack', async () => {
  expect(fold(MILLION, countDown, height)).toBe(MILLION);
  expect(foldShared(MILLION, countDown, height)).toBe(MILLION);
  expect(await foldAsync(MILLION, countDown, height)).toBe(MILLION);
  const chain = unfold(MILLION, (n) => ({ n, children: countDown(n) }));
  expect(walk(chain, ({ children }) => children, { leave: () => STOP })).toEqual({ n: 0, children: [] });
});

describe('cyclic data', () => {
  const schemes = {
    fold: (root) => fold(root, kidsOf, show),
    foldShared: (root) => foldShared(root, kidsOf, show),
    foldAsync: (root) => foldAsync(root, kidsOf, show),
    unfold: (root) => unfold(root, ({ kids }) => ({ children: kids })),
    walk: (root) => walk(root, kidsOf, { enter() {} }),
  };

  test.each(Object.keys(schemes))('stops %s with the length of the cycle', async (name) => {
    for (const [lead, length] of [
      [0, 1],
      [0, 2],
      [5, 3],
      [100, 1],
      [3, 1000],
    ]) {
      const nodes = Array.from({ length: lead + length }, (_, index) => node(index, node('side', node('leaf'))));
      nodes.forEach((each, index) => each.kids.push(nodes[index + 1] ?? nodes[lead]));
      await expect(async () => schemes[name](nodes[0])).rejects.toThrow(`its own descendant, ${length} level`);
    }
  });

  test('can be walked by skipping what was seen', () => {
    const ring = node('a', node('b'));
    ring.kids[0].kids.push(ring);
    const seen = new Set();
    walk(ring, kidsOf, { enter: (n) => (seen.has(n) ? SKIP : seen.add(n)) });
    expect(seen.size).toBe(2);
  });

  test('meets the depth limit where every node is new', () => {
    expect(() => fold(0, (n) => [n + 1], height)).toThrow(/More than 3000000 levels deep: the data is cyclic/);
    expect(fold(9, countDown, height, { maxDepth: 10 })).toBe(9);
    expect(() => fold(10, countDown, height, { maxDepth: 10 })).toThrow(RangeError);
  });
});
