import { check } from 'unplugin-no-recursion/api';
import { expect, test } from 'vitest';
import { disagreements, listCases, readCase } from './support/marked-cases.js';
import { createProject } from './support/project.js';

test.each(listCases())('%s', async (name) => {
  const { files, marks, entry } = readCase(name);
  const { findings } = await check({ root: createProject(files), files: entry, cache: false });
  expect(disagreements(marks, findings)).toEqual([]);
});

test('a finding that is missing, misplaced or of another kind disagrees with its mark', () => {
  const { marks } = readCase('termination/no-way-out');
  const right = marks.map((mark) => ({ ...mark, message: '', functions: [] }));
  const changed = (change) => right.map((finding) => ({ ...finding, ...change }));
  expect(disagreements(marks, right)).toEqual([]);
  for (const wrong of [[], changed({ line: 999 }), changed({ rule: 'redundant-call' }), changed({ termination: '' })]) {
    expect(disagreements(marks, wrong)).not.toEqual([]);
  }
  expect(disagreements([], right)).toHaveLength(right.length);
});
