// The summary tracks scopes itself, for speed. Babel's own tracker is the oracle.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import traverseModule from '@babel/traverse';
import { expect, test } from 'vitest';
import { Code } from '../../src/summary/ops.ts';
import { pack, unpack } from '../../src/summary/packing.ts';
import { parseModule } from '../../src/summary/parse.ts';
import { summarise } from '../../src/summary/summarise.ts';

const traverse = traverseModule.default ?? traverseModule;
const { resolve } = createRequire(import.meta.url);
const SOURCE = join(import.meta.dirname, '../../src');
const FILES = [
  ...['picomatch/lib/parse.js', 'magic-string', '@dagrejs/dagre', 'ignore'].map((name) => resolve(name)),
  ...readdirSync(SOURCE, { recursive: true }).flatMap((file) => (file.endsWith('.ts') ? join(SOURCE, file) : [])),
];

/** By where each call of a plain name ends, the variable that it calls. */
function calleesByBabel(code, language) {
  const callees = new Map();
  traverse(parseModule(code, language), {
    CallExpression({ node, scope }) {
      if (node.callee.type === 'Identifier')
        callees.set(node.end, scope.getBinding(node.callee.name) ?? node.callee.name);
    },
  });
  return callees;
}

function calleesBySummary({ functions }) {
  const callees = new Map();
  for (const [index, { ops, captures }] of functions.entries()) {
    for (const { code, from, end } of ops) {
      if (code !== Code.Call) continue;
      const outside = ops.find((op) => op.to === from && (op.code === Code.Global || op.code === Code.Import));
      const { owner = index, ownerSlot = from } = captures.find(({ slot }) => slot === from) ?? {};
      callees.set(end, outside ? `${outside.code} ${outside.index} ${outside.name}` : `${owner}:${ownerSlot}`);
    }
  }
  return callees;
}

test('two calls have the same variable exactly where Babel says so', () => {
  let compared = 0;
  for (const file of FILES) {
    const code = readFileSync(file, 'utf8');
    const language = file.endsWith('.ts') ? 'ts' : 'js';
    const ours = calleesBySummary(summarise(code, language));
    const [toOurs, toTheirs] = [new Map(), new Map()];
    for (const [end, theirs] of calleesByBabel(code, language)) {
      if (['require', '__require', 'Symbol'].includes(theirs.identifier?.name ?? theirs)) continue;
      if ((theirs.identifier?.name ?? theirs).startsWith('_') && !ours.has(end)) continue;
      const place = `${file}: ${code.slice(end - 40, end)}`;
      expect(ours.has(end), place).toBe(true);
      expect(toOurs.get(theirs) ?? ours.get(end), place).toBe(ours.get(end));
      expect((toTheirs.get(ours.get(end)) ?? theirs) === theirs, place).toBe(true);
      toOurs.set(theirs, ours.get(end));
      toTheirs.set(ours.get(end), theirs);
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(2000);
}, 60_000);

test('a summary is the same after it has been stored', () => {
  const summary = summarise(readFileSync(FILES[1], 'utf8'), 'js');
  expect(unpack(pack(summary))).toEqual(summary);
});
