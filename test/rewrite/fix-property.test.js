import { inspect } from 'node:util';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { createRandom } from '../runtime/random.js';
import { repeating, tailRecursive } from './generate.js';
import { rewrite, runIn, textOf } from './support.js';

const SEED = Number(process.env.SEED ?? 1);
const INPUTS = [[0], [1, 'p'], [4, 2, 3], [5, undefined, 1, 9]];

/** All that can be seen of running `source`: results, errors, logs, and what its closures hold afterwards. */
async function behaviourOf(source) {
  const seen = [];
  const kept = [];
  const show = (value) => inspect(value, { depth: 9 }).replace(/\[Function.*?\]/g, 'function');
  const log = (value) => (seen.push(show(value)), value);
  const subject = new Function('log', 'keep', `'use strict';\n${source}\nreturn subject;`)(log, (f) => kept.push(f));
  for (const input of INPUTS) {
    try {
      const result = await subject(...input);
      log(result?.next ? result.next() : result);
    } catch (error) {
      log(error.name);
    }
  }
  for (const closure of kept) log(closure());
  return seen;
}

test.each([
  ['tail calls', tailRecursive, 250, 0.8],
  ['repeated calls', repeating, 100, 0.4],
])('functions with %s behave the same after --fix', async (_, generate, total, leastShare) => {
  const random = createRandom(SEED);
  const before = {};
  for (let index = 0; index < total; index++) {
    const source = generate(random, 'subject');
    const laidOut = index % 3 ? source : await format(source, { parser: 'babel', semi: false, printWidth: 40 });
    before[`f${index}.mjs`] = index % 4 ? laidOut : laidOut.replaceAll('\n', '\r\n');
  }
  const { root, after } = rewrite('--fix', before);
  const changed = Object.keys(before).filter((file) => after[file] !== before[file]);
  expect(changed.length).toBeGreaterThan(total * leastShare);
  for (const file of changed) {
    const both = `${before[file]}\n\n${after[file]}\n`;
    expect(await behaviourOf(after[file]), both).toEqual(await behaviourOf(before[file]));
    expect(/kept|a comment/.test(after[file]), both).toBe(/kept|a comment/.test(before[file]));
    if (before[file].includes('\r')) expect(after[file], both).not.toMatch(/(?<!\r)\n/);
  }
  expect(runIn(root, ['--fix']).stderr).toContain('0 files changed');
  for (const file of changed) expect(textOf(root, file)).toBe(after[file]);
});
