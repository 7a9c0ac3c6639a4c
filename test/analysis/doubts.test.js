// A case's mark lets an error pass for a warning. These cycles rest on a call that is in doubt, and must not fail a build.
import { fileURLToPath } from 'node:url';
import { check } from 'unplugin-no-recursion/api';
import { expect, test } from 'vitest';
import { readCase } from '../support/marked-cases.js';
import { createProject } from '../support/project.js';

const APPLICATIONS = fileURLToPath(new URL('../fixtures/cases/applications', import.meta.url));

test.each([
  ['wrappers-that-the-program-nests', 'only the declared type of its receiver'],
  ['listeners-of-a-name-that-is-not-known', 'the name of the event is not known'],
  ['method-put-back-on-one-of-many', 'stands for many'],
])('%s: the cycle is a guess, and says why', async (name, why) => {
  const { files, entry } = readCase(name, APPLICATIONS);
  const { findings } = await check({ root: createProject(files), files: entry, cache: false });
  const warnings = findings.filter(({ rule }) => rule === 'possible-recursion');
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining(why)]);
});
