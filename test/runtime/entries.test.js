import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'esbuild';
import { expect, test } from 'vitest';

const root = join(import.meta.dirname, '../..');

async function bundle(contents) {
  const options = { stdin: { contents, resolveDir: root }, absWorkingDir: root, bundle: true, platform: 'browser' };
  const { outputFiles, metafile } = await build({ ...options, write: false, metafile: true, minify: true });
  return { code: outputFiles[0].text, inputs: Object.keys(metafile.inputs) };
}

test('the published types infer results, and refuse what is not monotone', () => {
  const tsc = ['node_modules/typescript/bin/tsc', '--project', 'test/fixtures/runtime-types'];
  const { stdout, status } = spawnSync(process.execPath, tsc, { cwd: root, encoding: 'utf8' });
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 });
});

test.each([
  ['schemes', 'fold', 'fold(3, (n) => (n ? [n - 1] : []), (n, [sum = 0]) => n + sum)', /Symbol|async|Map|yield/],
  ['fixpoint', 'bool', 'bool.lazy(() => bool.or([bool.of(true)])).get() && 6', /intersection|holds both|reaches/],
])('/%s imports nothing, needs nothing of Node, and leaves out what is not used', async (entry, name, use, unused) => {
  const from = `from 'unplugin-no-recursion/${entry}'`;
  const one = await bundle(`import { ${name} } ${from}; globalThis.result = ${use};`);
  const all = await bundle(`import * as all ${from}; globalThis.result = all;`);
  expect(all.inputs.toSorted()).toEqual(['<stdin>', `dist/${entry}.js`]);
  expect(runInNewContext(`${one.code}; result`)).toBe(6);
  expect(all.code).toMatch(unused);
  expect(one.code).not.toMatch(unused);
});
