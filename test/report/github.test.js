import { beforeEach, expect, test, vi } from 'vitest';
import { parserSample, render, ringSample, selfCallSample } from '../support/reports.js';

beforeEach(() => void vi.stubEnv('GITHUB_WORKSPACE', undefined));

test('a finding is one workflow command, with its path and its help', async () => {
  const [command, ...rest] = (await render('github', parserSample())).split('\n');
  expect(rest).toEqual(['1 error in 2 modules.', '']);
  expect(command.split('%0A')).toEqual([
    '::error file=src/block.ts,line=1,col=17,title=no-recursion%3A recursion::`parseBlock` calls itself through `parseStatement`',
    'src/block.ts:2:10: parseBlock calls parseStatement (through Parser.many)',
    'src/statement.ts:3:25: parseStatement calls parseBlock',
    'help: if the recursion is meant, allow it on both functions:',
    '+ /** @recursion */',
    '  export function parseBlock(p: Parser) {',
  ]);
});

test('a warning is spelt as GitHub spells it', async () => {
  const sample = parserSample();
  sample.finding.severity = 'warn';
  expect(await render('github', sample)).toMatch(/^::warning file=/);
});

test('names and paths can end neither a property nor the command', async () => {
  const { report } = selfCallSample({ code: 'again();', name: '100%\n::notice::b', file: 'a,b::c%0A\n.js' });
  const [command, ...rest] = (await render('github', { report })).split('\n');
  expect(rest).toHaveLength(2);
  expect(command).toMatch(
    /^::error file=a%2Cb%3A%3Ac%250A%0A\.js,line=1,col=1,title=[^:,]+::`100%25\\u000a::notice::b`/,
  );
});

test('a long path is cut', async () => {
  expect(await render('github', { report: ringSample(200).report })).toContain('step20%0A… and 180 more calls%0A');
});
