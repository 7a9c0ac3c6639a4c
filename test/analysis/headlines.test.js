import { check } from 'unplugin-no-recursion/api';
import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';

const calling = (name, callee) => `export function ${name}(n) { return n && ${callee}(n - 1); }\n`;

test.each([
  ['`f` calls itself', { 'main.js': calling('f', 'f') }],
  ['`f` calls itself', { 'main.js': 'export function f(node) { node.kids.forEach((kid) => f(kid)); }' }],
  ['`f` calls itself through `g`', { 'main.js': calling('f', 'g') + calling('g', 'f') }],
  [
    '`a` calls itself through `b`, `c` and 2 more',
    { 'main.js': ['ab', 'bc', 'cd', 'de', 'ea'].map(([name, callee]) => calling(name, callee)).join('') },
  ],
  [
    '`f` calls itself through another `f`',
    {
      'main.js': `import { f as g } from './other.js';\n${calling('f', 'g')}`,
      'other.js': `import { f as g } from './main.js';\n${calling('f', 'g')}`,
    },
  ],
])('%s (%#)', async (headline, files) => {
  const { findings } = await check({ root: createProject(files), files: ['main.js'], cache: false });
  expect(findings.map(({ message }) => message.split('. ')[0])).toEqual([headline]);
});
