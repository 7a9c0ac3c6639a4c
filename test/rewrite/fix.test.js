import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rewrite } from './support.js';

const SAMPLES = {
  'gcd.js': `export function gcd(a, b) {
  // Euclid
  return b === 0 ? a : gcd(b, a % b); // swapped
}
`,
  'arrow.js': `export const sum = (n, total = 0) => (n === 0 ? total : sum(n - 1, total + n));\n`,
  'tabs.js': `export function has(list, item) {\n\treturn list !== null && (list.head === item || has(list.tail, item))\n}\n`,
  'rest.js': `export function count(n, first, ...others) {
  if (first === undefined) return n;
  return count(n + 1, ...others);
}
`,
  'closure.js': `export function thunks(n, all = []) {
  if (n === 0) return all;
  all.push(() => n);
  return thunks(n - 1, all);
}
`,
  'void.js': `export function countdown(n) {
  console.log(n);
  if (n > 0) countdown(n - 1);
}
`,
  'search.ts': `export function search(all: number[], item: number, low = 0, high = all.length - 1): number {
  if (low > high) return -1;
  const middle = (low + high) >> 1;
  switch (Math.sign(item - all[middle])) {
    case 1: return search(all, item, middle + 1, high);
    case -1: return search(all, item, low, middle - 1);
    default: return middle;
  }
}
`,
  'exports.cjs': `exports.top = (node) => node.parent !== null ? exports.top(node.parent) : node;\n`,
  'wrapped.js': `export const names = [
    'a list that is indented further',
];

export function down(n) {
  if (n === 0) return;
  if (n > 0) return down(n - 1);
}
`,
  'method.ts': `export class Sets {
  private parents: number[] = [];

  find(item: number): number {
    const parent = this.parents[item];
    if (parent === undefined) return item;
    return this.find(parent);
  }
}
`,
  'typed.ts': `interface List<T> {
  head: T;
  tail: List<T> | null;
}

export function last<T>(list: List<T> | null, fallback?: T): T | undefined {
  if (!list) return fallback;
  const { head, tail } = list;
  return last(tail, head);
}
`,
  'getter.js': `/** @recursion */
export class Branch {
  constructor(left) { this.left = left && new Branch() }

  get height() {
    if (!this.left) return 0
    return this.left.height > 9 ? 10 : this.left.height + 1
  }
}
`,
  'highest.ts': `interface Tree {
  value: number;
  left?: Tree;
}

/** @recursion */
export function highest(tree: Tree | undefined): number {
  if (!tree) return -Infinity;
  let best = tree.value;
  if (best < highest(tree.left)) best = highest(tree.left);
  return best;
}
`,
};

test('the result reads as its file does, passes the check, and keeps its types', () => {
  const { root, after, status, stderr } = rewrite('--fix', SAMPLES);
  expect(Object.values(after).join('\n')).toMatchSnapshot();
  expect(stderr).toContain('gcd.js:1: `gcd` is now a loop.');
  expect(status).toBe(0);
  const tsc = join(import.meta.dirname, '../../node_modules/typescript/bin/tsc');
  const typed = Object.keys(SAMPLES).filter((file) => file.endsWith('.ts'));
  const checked = spawnSync(process.execPath, [tsc, '--noEmit', '--strict', ...typed], { cwd: root, encoding: 'utf8' });
  expect([checked.stdout, checked.status]).toEqual(['', 0]);
});

test('a loop goes deeper than the stack', async () => {
  const { root } = rewrite('--fix', { 'sum.mjs': SAMPLES['arrow.js'] });
  const { sum } = await import(join(root, 'sum.mjs'));
  expect(sum(1e6)).toBe(500000500000);
});

test('the scripts of a component are fixed, and its markup is kept', () => {
  const script = SAMPLES['gcd.js'].replace('export ', '');
  const files = {
    'A.vue': `<template><p>a</p></template>\n<script setup>\n${script}</script>\n`,
    'B.svelte': `<script>\n${script}</script>\n<p>b</p>\n`,
  };
  const { after, status } = rewrite('--fix', files);
  for (const [file, text] of Object.entries(after)) {
    expect(text).toContain('while (true)');
    expect(text.replace(/function[^]*\}\n/, '')).toBe(files[file].replace(script, ''));
  }
  expect(status).toBe(0);
});

describe('where behaviour might change, the code stays and the reason is told', () => {
  const cases = [
    ['`try`', 'function f(n) { try { return n ? f(n - 1) : 0; } catch { return 1; } }'],
    ['`using`', 'function f(n) { using file = open(n); return n ? f(n - 1) : 0; }'],
    ['`arguments`', 'function f(n) { return n ? f(n - 1) : arguments.length; }'],
    ['`new.target`', 'function f(n) { return n ? f(n - 1) : new.target; }'],
    ['`eval`', 'function f(n) { return n ? f(n - 1) : eval("n"); }'],
    ['is reassigned', 'function f(n) { return n ? f(n - 1) : 0; } if (globalThis.off) f = () => 1;'],
    ['reads `this`', 'function f(n) { return n ? f(n - 1) : this; }'],
    ['`for…of`', 'function f(all) { for (const one of all) return f(one); }'],
    ['more to do', 'function f(n) { return n ? n * f(n - 1) : 1; }'],
    ['drops the result', 'function f(n) { if (!n) return 1; f(n - 1); }'],
    ['captures `var m`', 'function f(n, all) { var m = n; all.push(() => m); return n ? f(n - 1, all) : all; }'],
    ['never returns', 'function f(n) { return f(n + 1); }'],
    ['other functions', 'function f(n) { return n ? g(n - 1) : 0; } function g(n) { return f(n); }'],
    [
      'another object',
      'class A { top() { return this.up ? this.up.top() : this; } } const a = new A(); a.up = new A();',
    ],
    ['decorator', 'const logged = (m) => m; class A { @logged m(n) { return n ? this.m(n - 1) : 0; } }'],
    [
      'overridden',
      'export class A { m(n) { return n ? this.m(n - 1) : 0; } } export class B extends A { m() { return 1; } }',
    ],
    ['no earlier result', '/** @recursion */ function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }'],
  ];

  test.each(cases)('%s', (reason, source) => {
    const { after, stderr } = rewrite('--fix', { 'main.js': source });
    expect(after['main.js']).toBe(source);
    expect(
      stderr
        .split('\n')
        .filter((line) => line.includes('is left alone'))
        .join('\n'),
    ).toContain(reason);
  });
});
