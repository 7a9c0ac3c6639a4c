import { chmodSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createAnalyser } from '../../src/analysis/analyser.ts';
import { createDiskHost } from '../../src/files/disk-host.ts';
import { DEFAULT_LEVELS } from '../../src/model/settings.ts';
import { createProject, writeFiles } from '../support/project.js';

const cacheIn = (root) => join(root, 'node_modules/.cache/unplugin-no-recursion');
const cacheFiles = (root) => readdirSync(cacheIn(root)).map((name) => join(cacheIn(root), name));

function analyserFor(root, options) {
  const defaults = { include: [], exclude: [], allow: [], dependencies: 'follow', allowRecursion: false };
  const analyser = createAnalyser({ root, ...defaults, rules: DEFAULT_LEVELS, cache: true, ...options });
  return () => analyser.run({ entries: [join(root, 'm0.js')], modules: [] }, createDiskHost(root));
}

describe('a cache that is', () => {
  const project = () => createProject({ 'package.json': '{}', 'm0.js': 'export const f = (n) => n && f(n - 1);' });
  const damages = {
    truncated: (path) => truncateSync(path, 60),
    empty: (path) => truncateSync(path, 0),
    altered: (path) => writeFileSync(path, readFileSync(path, 'utf8').replaceAll('"f"', '"g"')),
    'read-only': (path) => chmodSync(path, 0o444),
    'a folder': (path) => (rmSync(path), writeFiles(path, { inside: '' })),
  };

  test.each(Object.entries(damages))('%s gives the findings of a cold run', async (_, damage) => {
    const root = project();
    const cold = await analyserFor(root)();
    expect(cacheFiles(root)).toHaveLength(4);
    cacheFiles(root).forEach(damage);
    expect(await analyserFor(root)()).toEqual(cold);
    expect(cold.findings).toHaveLength(1);
  });

  test('written by several builds at once gives them too', async () => {
    const root = project();
    const reports = await Promise.all([1, 2, 3].map(() => analyserFor(root)()));
    for (const report of reports) expect(await analyserFor(root)()).toEqual(report);
  });

  test('made with other options is not used, and old ones are dropped', async () => {
    const root = project();
    for (let run = 0; run < 40; run++) {
      const { findings } = await analyserFor(root, { exclude: [`m${run % 2}.js`, `unused${run}`] })();
      expect(findings).toHaveLength(run % 2);
    }
    expect(cacheFiles(root).length).toBeLessThanOrEqual(24);
  });
});
