// No program that is quick to test exhausts the solver, so the budget is made small.
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { createAnalyser } from '../../src/analysis/analyser.ts';
import { createDiskHost } from '../../src/files/disk-host.ts';
import { Strain, strainAt } from '../../src/graph/flow/budget.ts';
import { DEFAULT_LEVELS } from '../../src/model/settings.ts';
import { disagreements, listCases, readCase } from '../support/marked-cases.js';
import { createProject } from '../support/project.js';

vi.mock('../../src/graph/flow/budget.ts', async (original) => ({ ...(await original()), strainAt: vi.fn() }));

function check(files, entry) {
  const root = createProject(files);
  const options = { include: [], exclude: [], allow: [], dependencies: 'follow', allowRecursion: false };
  const analyser = createAnalyser({ root, ...options, rules: DEFAULT_LEVELS, cache: false });
  return analyser.run({ entries: [join(root, entry)], modules: [] }, createDiskHost(root));
}

const cases = listCases(['basics', 'flow', 'reports']).filter((name) => !readCase(name).files['no-recursion.json']);

test.each(cases)('with the limits of a large program, the findings are the same: %s', async (name) => {
  strainAt.mockReturnValue(Strain.Normal);
  const { files, marks, entry } = readCase(name);
  expect(disagreements(marks, (await check(files, entry)).findings)).toEqual([]);
});

test.each(cases)('however much is merged, no error is false: %s', async (name) => {
  const { files, marks, entry } = readCase(name);
  for (const strain of [Strain.High, Strain.Exhausted]) {
    strainAt.mockReturnValue(strain);
    const errors = (await check(files, entry)).findings.filter(({ severity }) => severity === 'error');
    expect(disagreements(marks, errors).filter((problem) => !/: expected /.test(problem))).toEqual([]);
  }
});

test('past the budget, the module that took the most is refused by name', async () => {
  strainAt.mockReturnValue(Strain.Stopped);
  const files = { 'main.js': 'import "./big.js";', 'big.js': 'const f = () => {};\n'.concat('f();\n'.repeat(20)) };
  expect((await check(files, 'main.js')).findings).toMatchObject([
    { rule: 'unchecked-module', file: 'big.js', message: expect.stringContaining('budget') },
  ]);
});
