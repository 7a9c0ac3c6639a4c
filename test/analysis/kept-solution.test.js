import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { createAnalyser } from '../../src/analysis/analyser.ts';
import { createDiskHost } from '../../src/files/disk-host.ts';
import { solve } from '../../src/graph/phases.ts';
import { DEFAULT_LEVELS } from '../../src/model/settings.ts';
import { createProject } from '../support/project.js';

vi.mock('../../src/graph/phases.ts', { spy: true });

const CODE = `import { each } from 'lists';
export class Tree {
  walk(options: { depth: number }) {
    each(this.kids, (kid) => this.walk({ depth: options.depth * 2 }));
  }
}
`;
const LISTS = 'export const each = (list, visit) => list.forEach(visit);';

const EDITS = [
  ['a comment', 'main.ts', `// One more line.\n${CODE}`, 0, ['recursion:4']],
  ['an annotation', 'main.ts', `// @recursion-module\n${CODE}`, 0, []],
  ['a number', 'main.ts', CODE.replace('* 2', '* 2000'), 0, ['recursion:3']],
  ['a comment in a dependency', 'node_modules/lists/index.js', `// Lists.\n${LISTS}`, 0, ['recursion:3']],
  ['a call', 'main.ts', CODE.replace('this.walk(', 'this.rest('), 1, []],
  ['a call in a dependency', 'node_modules/lists/index.js', LISTS.replace('forEach', 'includes'), 1, []],
];

describe.each([
  ['a watcher', false],
  ['a new process with the cache', true],
])('for %s', (_, isAnew) => {
  test.each(EDITS)('an edit to %s', async (_, file, text, solves, found) => {
    const root = createProject({ 'main.ts': CODE, 'node_modules/lists/index.js': LISTS });
    const options = { include: [], exclude: [], allow: [], dependencies: 'follow', allowRecursion: false };
    const settings = { root, ...options, rules: { ...DEFAULT_LEVELS, 'infinite-recursion': 'off' }, cache: isAnew };
    const watcher = createAnalyser(settings);
    const run = async () => {
      const analyser = isAnew ? createAnalyser(settings) : watcher;
      const { findings } = await analyser.run({ entries: [join(root, 'main.ts')], modules: [] }, createDiskHost(root));
      return findings.map(({ rule, line }) => `${rule}:${line}`);
    };
    expect(await run()).toEqual(['recursion:3']);
    solve.mockClear();
    writeFileSync(join(root, file), text);
    expect(await run()).toEqual(found);
    expect(solve).toHaveBeenCalledTimes(solves);
  });
});
