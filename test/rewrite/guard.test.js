import { execFileSync } from 'node:child_process';
import { check } from 'unplugin-no-recursion/api';
import { expect, test } from 'vitest';
import { build } from '../plugin/support/bundlers.js';
import { createApp } from '../plugin/support/projects.js';

const TAG = '@recursion max-depth=3';

/** Modules that export `go(n)`, which goes `n` calls deep into the function that the key names. `§` is the tag. */
const GUARDABLE = [
  ['go', '§ export function go(n) { "use strict"\n if (n > 1) go(n - 1); }'],
  ['go', '§\nexport const go = (n) => ({ next: n > 1 && go(n - 1) })'],
  ['go', `export const go = (n) => n > 1 && go(n - 1); // ${TAG} why`],
  ['go', `export function go(n) { // ${TAG}\n  if (n > 1) go(n - 1); // more\n}`],
  ['go', `/**\r\n * Goes.\r\n * ${TAG}\r\n */\r\nexport function go(n) { if (n > 1) go(n - 1); }\r\n// the end`],
  ['go', 'export const other = 1,\n  §\n  go = (n) => n > 1 && go(n - 1);'],
  ['go', 'export const go = § (n) => n > 1 && go(n - 1);'],
  ['go', '§ export function go(n, next = n > 1 && go(n - 1)) { return next; }'],
  ['go', '§ export function go(n) { var RangeError, __depth0 = 9; if (n > 1) go(n - 1); }'],
  ['go', '§ export function go(n) { var inner; function inner() {} if (n > 1) go(n - 1); }'],
  ['go', '§ export function go(n) { if (n > 1) [n - 1].forEach(back); }\n/** @recursion */ const back = (n) => go(n);'],
  ['down', '§ export default function down(n) { if (n > 1) down(n - 1); }\nexport const go = down;'],
  ['down', 'export function go(n) {\n  § function down(n) { if (n > 1) down(n - 1); }\n  down(n);\n}'],
  ['o.m', 'const o = { § m(n) { if (n > 1) this.m(n - 1); } };\nexport const go = (n) => o.m(n);'],
  ['o.m', 'const o = {};\n§ o.m = function (n) { if (n > 1) o.m(n - 1); };\nexport const go = (n) => o.m(n);'],
  [
    'A.#m',
    'class A { § static #m(n) { if (n > 1) A.#m(n - 1); } static go = (n) => A.#m(n); }\nexport const { go } = A;',
  ],
  ['A.m', 'class A { § m = (n) => n > 1 && this.m(n - 1); }\nexport const go = new A().m;'],
  [
    'A.x',
    'class A { § get x() { return --this.n && this.x; } }\nexport const go = (n) => Object.assign(new A(), { n }).x;',
  ],
  ['A', 'class A { § constructor(n) { if (n > 1) new A(n - 1); } }\nexport const go = (n) => new A(n);'],
];

const TYPED = [
  [
    'A',
    'class A extends Object { x = 1; § constructor(n: number) { super(); if (n > this.x) new A(n - 1); } }\nexport const go = (n) => new A(n);',
  ],
  [
    'go',
    '§\nexport function go(n: 1): void;\nexport function go(n: number): void;\nexport function go(n: number) { if (n > 1) go(n - 1); }',
  ],
  ['go', '§ export const go = (<T,>(n: number): T => (n > 1 && go(n - 1)) as T) satisfies Function;'],
  [
    'A',
    'class A { § constructor(private n: number) { if (this.n > 1) new A(n - 1); } }\nexport const go = (n) => new A(n);',
  ],
];

const UNGUARDABLE = [
  'export class A extends Object { § constructor(private n: number) { super(); if (n) new A(n - 1); } }',
  '§ export const Tree = ({ n }) => n > 0 && <Tree n={n - 1} />;',
  '§ export async function go(n) { if (n) await go(n - 1); }',
  '§ export function* go(n) { if (n) yield* go(n - 1); }',
  '§ export class A { m(n) { if (n) this.m(n - 1); } }',
  'const same = (f) => f;\n§ export const go = same((n) => n && go(n - 1));',
  '§ export const o = { m(n) { if (n) o.m(n - 1); } };',
  'export const go = (n) => n && go(n - 1);\n\n§\n',
  ...['-module max-depth=3', ' max-depth=0', ' max-depth=2.5', ' max-depth=many', ' max-depth = 3', ' max-depth'].map(
    (rest) => `/** @recursion${rest} */ export const go = (n) => n && go(n - 1);`,
  ),
];

const tagged = (source) => source.replace('§', `/** ${TAG} */`);

async function printedBy(bundler, files, entry = 'main.js') {
  const root = createApp(files);
  expect((await build(bundler, root, { entry })).errors).toEqual([]);
  return execFileSync(process.execPath, ['out/main.mjs'], { cwd: root, encoding: 'utf8' });
}

test.each([
  ['rollup', 'js', GUARDABLE],
  ['esbuild', 'ts', [...GUARDABLE, ...TYPED]],
  ['vite', 'ts', [...GUARDABLE, ...TYPED]],
])('%s guards every form of function, in %s', async (bundler, extension, forms) => {
  const files = Object.fromEntries(forms.map(([, source], index) => [`m${index}.${extension}`, tagged(source)]));
  const imports = Object.keys(files).map((file, index) => `import { go as go${index} } from './${file}';\n`);
  const main = `${imports.join('')}
    for (const go of [${forms.map((_, index) => `go${index}`)}]) {
      console.log([3, 4, 3, 4].map((n) => { try { go(n); return 'ok'; } catch (error) { return error; } }).join(' | '));
    }`;
  const lines = (await printedBy(bundler, { ...files, 'main.js': main })).trimEnd().split('\n');
  const refusal = (name) =>
    `RangeError: ${name === 'A' ? 'A.constructor' : name} exceeded its recursion limit (max-depth=3)`;
  expect(lines).toEqual(forms.map(([name]) => `ok | ${refusal(name)} | ok | ${refusal(name)}`));
});

test('whatever cannot be guarded is an invalid annotation', async () => {
  const files = Object.fromEntries(UNGUARDABLE.map((source, index) => [`m${index}.tsx`, tagged(source)]));
  const { findings } = await check({ root: createApp(files) });
  const invalid = findings.filter(({ rule }) => rule === 'invalid-annotation').map(({ file }) => file);
  expect(invalid.toSorted()).toEqual(Object.keys(files).toSorted());
});

test("the count is right after the function's own exception, and after a stack overflow", async () => {
  const main = `/** @recursion max-depth=1000 */
    function go(n, atBottom) { return n > 1 ? go(n - 1, atBottom) : atBottom(); }
    /** @recursion */
    function overflow(n) { return n && overflow(n + 1) + 1; }
    const attempt = (n, atBottom) => { try { return go(n, atBottom); } catch (error) { return error.message.slice(0, 7); } };
    const fine = () => 'fine';
    console.log(attempt(9, () => { throw new Error('own'); }), attempt(9, () => overflow(1)), attempt(1000, fine), attempt(1001, fine), go.length);`;
  expect(await printedBy('rollup', { 'main.js': main })).toBe('own Maximum fine go exce 2\n');
});

test('a function is guarded when an import cycle calls it before its module has run', async () => {
  const files = {
    'main.js': `import './early.js';\n${tagged(GUARDABLE[0][1])}`,
    'early.js': "import { go } from './main.js';\ngo(3);\ntry { go(4); } catch (error) { console.log(error.name); }",
  };
  expect(await printedBy('esbuild', files)).toBe('RangeError\n');
});

test('a guard in the template of a component is an invalid annotation', async () => {
  const files = {
    'Tree.vue': `<template>\n  <!-- ${TAG} -->\n  <Tree v-if="$attrs.more" />\n</template>\n`,
    'Tree.svelte': `<script>\n  import Tree from './Tree.svelte';\n  let { more } = $props();\n</script>\n<!-- ${TAG} -->\n{#if more}<Tree />{/if}\n`,
    'Top.vue': `<!-- ${TAG} -->\n<template>\n  <Top v-if="$attrs.more" />\n</template>\n`,
    'Snippet.svelte': `<!-- ${TAG} -->\n{#snippet row(n)}\n  {#if n}{@render row(n - 1)}{/if}\n{/snippet}\n{@render row(2)}\n`,
  };
  const { findings } = await check({ root: createApp(files, ['vue', 'svelte']) });
  const invalid = findings.filter(({ rule }) => rule === 'invalid-annotation').map(({ file }) => file);
  expect(invalid.toSorted()).toEqual(Object.keys(files).toSorted());
});
