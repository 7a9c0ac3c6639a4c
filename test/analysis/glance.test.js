import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createAnalyser } from '../../src/analysis/analyser.ts';
import { createDiskHost } from '../../src/files/disk-host.ts';
import { DEFAULT_LEVELS } from '../../src/model/settings.ts';
import { createRandom } from '../runtime/random.js';
import { createProject, writeFiles } from '../support/project.js';

const MODULES = 80;

/** The modules form a binary tree of imports. `f` may also call the `f` of any other. */
function moduleText(index, callee, comment = '') {
  const children = [2 * index + 1, 2 * index + 2].filter((child) => child < MODULES);
  return [
    ...children.map((child) => `import './m${child}.js';`),
    callee === undefined ? 'const g = (n) => n;' : `import { f as g } from './m${callee}.js';`,
    comment,
    'export function f(n) { return n && g(n - 1); }',
  ].join('\n');
}

async function watch(files, count = MODULES) {
  const modules = Array.from({ length: count }, (_, index) => [`m${index}.js`, moduleText(index)]);
  const root = createProject({ ...Object.fromEntries(modules), ...files });
  const defaults = { include: [], exclude: [], allow: [], dependencies: 'follow', allowRecursion: false };
  const analyser = createAnalyser({ root, ...defaults, rules: DEFAULT_LEVELS, cache: false });
  const errors = async () => {
    const { findings } = await analyser.run({ entries: [join(root, 'm0.js')], modules: [] }, createDiskHost(root));
    return findings.filter(({ severity }) => severity === 'error');
  };
  await errors();
  return async (file, text) => {
    writeFiles(root, { [file]: text });
    const [disk, read] = [createDiskHost(root), new Set()];
    const host = { resolve: disk.resolve, read: (id) => (read.add(id), disk.read(id)) };
    return { likely: await analyser.glance([join(root, file)], host), whole: await errors(), read };
  };
}

test.each([1, 2, 3])('after random edits a glance gives the errors of the whole check: seed %i', async (seed) => {
  const random = createRandom(seed);
  const edit = await watch({});
  const counts = new Set();
  for (let step = 0; step < 25; step++) {
    // These import little, so each lies within sight of the others.
    const [index, callee] = [40 + random.below(4), random.pick([undefined, 40, 41, 42, 43])];
    const comment = random.pick(['', '\n', '/** @recursion */']);
    const { likely, whole } = await edit(`m${index}.js`, moduleText(index, callee, comment));
    expect(likely).toEqual(whole);
    counts.add(whole.length);
  }
  expect(counts.size).toBeGreaterThan(1);
});

test('it reads only the nearest modules, and keeps the errors of the others', async () => {
  const edit = await watch({ 'm79.js': moduleText(79, 79) });
  const { likely, whole, read } = await edit('m0.js', moduleText(0, 0));
  expect(likely.map(({ file }) => file)).toEqual(['m0.js', 'm79.js']);
  expect(likely).toEqual(whole);
  expect(read.size).toBe(24);
});

test('an error that stays keeps the verdict of the whole check', async () => {
  const walk = "import { grow } from 'grow';\nexport function walk(node) { grow(node); node.kids.forEach(walk); }";
  const edit = await watch({
    'm79.js': walk,
    'node_modules/grow/package.json': '{ "type": "module" }',
    'node_modules/grow/index.js': 'export function grow(node) { node.kids.push(node); }',
  });
  const { likely, whole } = await edit('m79.js', `\n${walk}`);
  expect(whole).toMatchObject([{ line: 3, termination: 'unknown' }]);
  expect(likely).toEqual(whole);
});

test('it gives nothing for a module whose present error it cannot see', async () => {
  const edit = await watch({
    'm0.js': `${moduleText(0)}\nimport { table, run } from './m79.js';\ntable.next = run;`,
    'm79.js': 'export const table = {};\nexport function run(n) { return n && table.next(n - 1); }',
  });
  const { likely, whole } = await edit('m79.js', 'export const table = {};\nexport function run(n) { table.next(n); }');
  expect(whole).toHaveLength(1);
  expect(likely).toBeUndefined();
});

test('nor for a program that is checked whole as quickly', async () => {
  const edit = await watch({ 'm0.js': '' }, 1);
  const { likely, whole } = await edit('m0.js', 'export const f = (n) => n && f(n - 1);');
  expect(whole).toHaveLength(1);
  expect(likely).toBeUndefined();
});
