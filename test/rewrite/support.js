import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createApp } from '../plugin/support/projects.js';

export const CLI = join(import.meta.dirname, '../../dist/cli.js');

export function runIn(root, words, options) {
  return spawnSync(process.execPath, [CLI, ...words], { cwd: root, encoding: 'utf8', maxBuffer: 2 ** 28, ...options });
}

export const textOf = (root, file) => readFileSync(join(root, file), 'utf8');

/** Runs the command on a new project, and gives also the files as it leaves them. */
export function rewrite(flag, files, ...words) {
  const root = createApp(files, ['vue', 'svelte']);
  const { status, stdout, stderr } = runIn(root, [flag, ...words]);
  const after = Object.fromEntries(Object.keys(files).map((file) => [file, textOf(root, file)]));
  return { root, status, stdout, stderr, after };
}
