import { closeSync, existsSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { check, formatReport, UsageError } from 'unplugin-no-recursion/api';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { outcomeOf, reportFrom, runCommand, startCommand } from '../support/command.js';
import { createProject } from '../support/project.js';

const walk = (name = 'walk') => `export function ${name}(node) {\n  if (node.next) ${name}(node.next);\n}\n`;
const MANY = Array.from({ length: 600 }, (_, index) => walk(`walk${index}`)).join('');

describe('the exit status', () => {
  test.each([
    ['0 for no finding', 'export const one = 1;', [], 0, 'No findings in 1 module.'],
    ['0 for an allowed cycle', `/** @recursion */\n${walk()}`, [], 0, 'No findings in 1 module; 1 allowed cycle.'],
    ['0 for a warning', walk(), ['--rule', 'recursion=warn'], 0, '1 warning in 1 module.'],
    ['1 for an error', walk(), [], 1, '1 error in 1 module.'],
    ['1 for a module that does not parse', 'function (', [], 1, '1 error.'],
  ])('is %s', async (_, code, words, status, summary) => {
    const outcome = await runCommand(createProject({ 'a.js': code }), words);
    expect(outcome).toMatchObject({ status, stderr: '' });
    expect(outcome.stdout.split('\n').at(-2)).toBe(summary);
  });
});

describe('the pretty format', () => {
  test('shows a call in a callback as one, under the head of the function around it', async () => {
    const code = `const each = (items, f) => { for (const item of items) f(item); };
function walk(node) {
  each(node.kids, (kid) => walk(kid));
}`;
    const { stdout } = await runCommand(createProject({ 'a.js': code }));
    expect(stdout.split('\n').slice(0, 6)).toEqual([
      'error[recursion]: `walk` calls itself',
      '  a.js:2:10',
      '  2 │ function walk(node) {',
      '  3 │   each(node.kids, (kid) => walk(kid));',
      '    │                            ^^^^^^^^^ walk calls walk (through each)',
      expect.stringMatching(/^ {2}note: It /),
    ]);
  });

  test('fits a cycle of 200 functions on a screen', async () => {
    const ring = Array.from({ length: 200 }, (_, n) => `function f${n}(a) {\n  if (a) f${(n + 1) % 200}(a);\n}\n`);
    const { stdout } = await runCommand(createProject({ 'a.js': ring.join('') }));
    expect(stdout).toContain('f199 calls f0');
    expect(stdout.trimEnd().split('\n').length).toBeLessThanOrEqual(24);
  });
});

describe('flags', () => {
  const files = {
    'src/a.js': `import 'dep';\n${walk()}`,
    'gen/b.js': walk('visit'),
    'node_modules/dep/index.js': walk(),
  };
  test.each([
    ['', ['gen/b.js', 'src/a.js']],
    ['src', ['src/a.js']],
    ['**/*.js !src', ['gen/b.js']],
    ['--include gen', ['gen/b.js']],
    ['--exclude gen --exclude src', []],
    ['--allow **#vis*', ['src/a.js']],
    ['--allow-recursion true', []],
    ['--allow-recursion structural', []],
    ['--rule recursion=off', []],
    ['src --dependencies check', ['node_modules/dep/index.js', 'src/a.js']],
    ['--root src', ['a.js']],
  ])('%j blames %j', async (words, blamed) => {
    const { findings } = await reportFrom(createProject(files), words.split(' ').filter(Boolean));
    expect(findings.map((finding) => finding.file)).toEqual(blamed);
  });

  test('win over the config file', async () => {
    const root = createProject({ 'a.js': walk(), 'no-recursion.json': '{ "rules": { "recursion": "off" } }' });
    expect((await reportFrom(root)).found).toEqual([]);
    expect((await reportFrom(root, ['--rule=recursion=error'])).found).toEqual(['recursion a.js:1:17']);
  });

  test('--no-cache writes nothing, and a cache changes nothing', async () => {
    const root = createProject({ ...files, 'package.json': '{}' });
    const cold = await reportFrom(root, ['--no-cache']);
    expect(existsSync(join(root, 'node_modules/.cache'))).toBe(false);
    await reportFrom(root);
    expect(existsSync(join(root, 'node_modules/.cache'))).toBe(true);
    expect(await reportFrom(root)).toEqual(cold);
  });
});

describe('output', () => {
  const asTerminal = (stream) => ({ nodeFlags: ['--import', `data:text/javascript,process.${stream}.isTTY=true`] });

  test('a package that is not installed is a notice on standard error; a missing file is an error', async () => {
    const { found, stderr } = await reportFrom(createProject({ 'a.js': "import 'absent';\nimport './gone.js';" }));
    expect(stderr).toBe('notice: `absent` is not installed, so it counts as external.\n');
    expect(found).toEqual([expect.stringMatching(/^unchecked-module a\.js:2:/)]);
  });

  test.each([
    ['a pipe', {}, false],
    ['a pipe with FORCE_COLOR', { env: { FORCE_COLOR: '1' } }, true],
    ['a terminal', asTerminal('stdout'), true],
    ['a terminal with NO_COLOR', { ...asTerminal('stdout'), env: { NO_COLOR: '1' } }, false],
    ['a dumb terminal', { ...asTerminal('stdout'), env: { TERM: 'dumb' } }, false],
  ])('colour on %s', async (_, options, coloured) => {
    const { stdout } = await runCommand(createProject({ 'a.js': walk() }), [], options);
    expect(stdout).toContain('error[recursion]');
    expect(stdout.includes('\u001b[')).toBe(coloured);
  });

  test('a terminal is shown progress, which is wiped before the report', async () => {
    const root = createProject({ 'a.js': walk() });
    const { stdout, stderr } = await runCommand(root, [], asTerminal('stderr'));
    expect(stderr).toMatch(/Checking… \d+ modules? read/);
    expect(stderr.endsWith('\r\u001b[K')).toBe(true);
    expect(stdout).toBe((await runCommand(root)).stdout);
  });

  test('a report larger than a pipe arrives whole', async () => {
    expect((await reportFrom(createProject({ 'a.js': MANY }))).findings).toHaveLength(600);
  });

  test('a reader that leaves early changes neither the status nor standard error', async () => {
    const child = startCommand(createProject({ 'a.js': MANY }), ['--format', 'json']);
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await outcomeOf(child)).toMatchObject({ status: 1, stderr: '' });
  });

  test('a closed standard error loses only the notices', async () => {
    const child = startCommand(createProject({ 'a.js': "import 'absent'; import 'missing';" }));
    child.stderr.destroy();
    expect(await outcomeOf(child)).toMatchObject({ status: 0, stdout: 'No findings in 1 module.\n' });
  });

  test('a report that cannot be written does not pass', async () => {
    const root = createProject({ 'a.js': '', 'report.txt': '' });
    const readOnly = openSync(join(root, 'report.txt'), 'r');
    onTestFinished(() => closeSync(readOnly));
    const { status, stderr } = await runCommand(root, [], { stdout: readOnly });
    expect(status).toBe(2);
    expect(stderr).toMatch(/^no-recursion: the report could not be written: .*\n$/);
  });
});

describe('the API', () => {
  test.each(['pretty', 'json', 'sarif', 'github', 'html'])('gives the %s of the command', async (format) => {
    vi.stubEnv('GITHUB_WORKSPACE', undefined);
    const root = createProject({ 'src/a.js': walk() });
    const onReport = vi.fn();
    const report = await check({ root, files: ['src'], onReport });
    expect(onReport.mock.calls).toEqual([[report]]);
    expect(report.findings).toHaveLength(1);
    expect(await formatReport(report, { format, root })).toBe((await runCommand(root, ['src', '-f', format])).stdout);
  });

  test.each([['src'], [null], [{ files: [1] }], [{ files: 'absent.js' }], [{ dependencies: 'all' }]])(
    'rejects %j with a UsageError',
    (options) => expect(check(options)).rejects.toBeInstanceOf(UsageError),
  );
});
