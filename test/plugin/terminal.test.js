import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { createApp, CYCLE } from './support/projects.js';

const WAYS = {
  'build()': 'await esbuild.build(options).catch(() => {});',
  'a context':
    'const context = await esbuild.context(options); await context.rebuild().catch(() => {}); await context.dispose();',
};

function timesPrinted(way, level, logLevel) {
  const script = `import * as esbuild from 'esbuild';
import noRecursion from 'unplugin-no-recursion/esbuild';
const plugins = [noRecursion({ rules: { recursion: '${level}' } })];
const options = { entryPoints: ['main.js'], bundle: true, write: false, plugins, logLevel: ${JSON.stringify(logLevel)} };
${WAYS[way]}`;
  const cwd = createApp({ ...CYCLE, 'build.js': script }, ['esbuild', 'unplugin-no-recursion']);
  const { status, stderr } = spawnSync(process.execPath, ['build.js'], { cwd, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  return stderr.split('ping calls pong').length - 1;
}

test.each(Object.keys(WAYS))('esbuild: %s prints a finding once, as far as the log level allows', (way) => {
  expect(timesPrinted(way, 'error')).toBe(1);
  expect(timesPrinted(way, 'warn')).toBe(1);
  expect(timesPrinted(way, 'warn', 'error')).toBe(0);
  expect(timesPrinted(way, 'error', 'silent')).toBe(0);
});
