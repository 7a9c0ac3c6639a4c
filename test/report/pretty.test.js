import { stripVTControlCharacters } from 'node:util';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { parserSample, placeOf, render, reportOf, ringSample, selfCallSample } from '../support/reports.js';

const linesOf = async (sample) => (await render('pretty', sample)).trimEnd().split('\n');

test('a cycle is shown call by call, with its helper folded in, its members and the line to add', async () => {
  expect(await render('pretty', parserSample())).toMatchInlineSnapshot(`
    "error[recursion]: \`parseBlock\` calls itself through \`parseStatement\`
      src/block.ts:1:17
      1 │ export function parseBlock(p: Parser) {
      2 │   return p.many(parseStatement);
        │          ^^^^^^ parseBlock calls parseStatement (through Parser.many)
      src/statement.ts:3:25
      1 │ export function parseStatement(p: Parser) {
        ┆
      3 │   if (p.at('{')) return parseBlock(p);
        │                         ^^^^^^^^^^ parseStatement calls parseBlock
      not allowed to recurse:
        parseBlock      src/block.ts:1:17
        parseStatement  src/statement.ts:1:17
      help: if the recursion is meant, allow it on both functions:
         + /** @recursion */
           export function parseBlock(p: Parser) {

    1 error in 2 modules.
    "
  `);
});

test('colour adds nothing but colour', async () => {
  const coloured = await render('pretty', parserSample(), { colour: true });
  expect(coloured).toContain('\u001b[31merror[recursion]');
  expect(stripVTControlCharacters(coloured)).toBe(await render('pretty', parserSample()));
});

test('a cycle of 200 fits a screen, and keeps the guess that it rests on', async () => {
  const sample = ringSample(200);
  expect((await linesOf(sample)).length).toBeLessThanOrEqual(24);
  sample.finding.path[117].guess = 'matched by name';
  const text = await render('pretty', sample);
  expect(text).toContain('step117 may call step118 (a guess: matched by name)');
  expect(text).toContain('step199 calls step0');
  expect(text.split('\n').length).toBeLessThanOrEqual(32);
});

test.each([
  ['tabs', '\t\tif (a)\tagain();'],
  ['wide letters', 'log("漢字かな"); again();'],
  ['emoji', 'log("👩‍👩‍👧 🎉"); again();'],
  ['combining accents', 'log("e\u0301e\u0301"); again();'],
  ['control characters', 'log("\u001b[2J\u0007"); again();'],
  ['CRLF', 'a;\r\nb;\r\n  again();\r\n'],
  ['lone CR', 'a;\rb;\r  again();\r'],
  ['a long line of emoji', `log("${'🎉'.repeat(301)}"); again("${'🎉'.repeat(301)}");`],
  ['a long line of wide letters', `log("${'漢'.repeat(70)}"); again("${'漢'.repeat(20)}");`],
  ['a long line of control characters', `log("${'\u0001'.repeat(70)}"); again("${'\u0001'.repeat(20)}");`],
  ['deep indentation', `${'\t'.repeat(70)}again();`],
  ['a line of 5 MB', `${'a();'.repeat(650_000)}again();${'b();'.repeat(650_000)}`],
])('the carets stand under the call, within the screen, after %s', async (_, code) => {
  const lines = await linesOf(selfCallSample({ code }));
  const at = lines.findIndex((line) => line.includes('^'));
  expect(lines[at]).toMatch(/│ +\^{5}(?: |$)/);
  expect(lines[at].indexOf('^')).toBe(stringWidth(lines[at - 1].split('again')[0]));
  for (const line of lines) {
    expect(stringWidth(line)).toBeLessThanOrEqual(120);
    expect(line.isWellFormed()).toBe(true);
  }
});

test.each(['pretty', 'json', 'sarif', 'github', 'html'])('%s lets no control character through', async (format) => {
  const odd = '\u001b[31m\u0007\u009b\u202e\r';
  const sample = selfCallSample({ code: `again(); // ${odd}`, name: `a${odd}`, file: `b${odd}.js` });
  sample.finding.help = [odd];
  sample.finding.suggestion = { file: 'a.js', line: 1, lines: [{ change: 'keep', text: odd }] };
  sample.report.notices = [{ message: odd }];
  expect((await render(format, sample)).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
});

test('a file that is gone, or has shrunk, still gets its places and calls', async () => {
  const { report } = parserSample();
  const text = await render('pretty', { report, files: { 'src/statement.ts': '' } });
  expect(text).toContain('src/block.ts:2:10 parseBlock calls parseStatement');
  expect(text).toContain('src/statement.ts:3:25 parseStatement calls parseBlock');
});

test('a finding that is no cycle shows its place and notes in the order of the file', async () => {
  const files = { 'a.js': 'const best = highest(left);\n\n\nreturn highest(left);\n' };
  const finding = {
    rule: 'redundant-call',
    severity: 'warn',
    message: 'this call repeats an earlier one',
    ...placeOf(files, 'a.js', 'return |highest(left)'),
    functions: [],
    path: [],
    notes: [{ ...placeOf(files, 'a.js', 'highest(left)'), text: 'first made here' }],
  };
  expect(await render('pretty', { files, report: reportOf([finding]) })).toMatchInlineSnapshot(`
    "warning[redundant-call]: this call repeats an earlier one
      a.js:4:8
      1 │ const best = highest(left);
        │              ^^^^^^^^^^^^^ first made here
        ┆
      4 │ return highest(left);
        │        ^^^^^^^^^^^^^

    1 warning in 2 modules.
    "
  `);
});

test('the first sentence heads a finding, wherever a name has a full stop', async () => {
  const sample = selfCallSample({ code: 'again();' });
  sample.finding.message = '`a. B` calls itself. It never ends.';
  const lines = await linesOf(sample);
  expect(lines[0]).toBe('error[recursion]: `a. B` calls itself');
  expect(lines).toContain('  note: It never ends.');
});

test('the way into a callback is shown where it is a guess', async () => {
  const { files, finding, report } = selfCallSample({ code: 'outside(() => again());' });
  finding.path.unshift({ ...finding.path[0], ...placeOf(files, 'a.js', 'outside'), via: 'outside', guess: 'unread' });
  expect(await render('pretty', { files, report })).toMatch(
    /may call its callback \(through outside; a guess: unread\)\n.*again calls again\n/,
  );
});

test('long labels, notes and help are wrapped, and lose no word', async () => {
  const sample = selfCallSample({ code: 'again();' });
  const words = 'word '.repeat(60).trim();
  Object.assign(sample.finding, { message: `It recurses. A ${words}`, help: [words] });
  sample.finding.path[0].guess = words;
  const lines = await linesOf(sample);
  expect(lines.filter((line) => line.length > 120)).toEqual([]);
  expect(lines.join(' ').match(/\bword\b/g)).toHaveLength(180);
});

test('a clean report is one line', async () => {
  const report = reportOf([], { allowed: [parserSample().finding] });
  expect(await render('pretty', { report })).toBe('No findings in 2 modules; 1 allowed cycle.\n');
});
