import fs from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { rewriteFile } from '../../src/rewrite/on-disk.ts';
import { createProject } from '../support/project.js';
import { runIn, textOf } from './support.js';

const DOWN = '// café\nexport const down = (n) => (n ? down(n - 1) : 0);\n';
const toText = (text) => ({ text, applied: [], skipped: [] });

test.each([
  ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
])('a file in %s stays so', (_, encode) => {
  const root = createProject({ 'plain.js': DOWN, 'other.js': encode(DOWN) });
  expect(runIn(root, ['--fix']).status).toBe(0);
  expect(fs.readFileSync(join(root, 'other.js'))).toEqual(encode(textOf(root, 'plain.js')));
});

test('a link stays a link, and a script stays executable', () => {
  const root = createProject({ 'real.js': DOWN });
  fs.chmodSync(join(root, 'real.js'), 0o750);
  fs.symlinkSync('real.js', join(root, 'link.js'));
  expect(runIn(root, ['--fix', 'link.js']).status).toBe(0);
  expect(fs.readlinkSync(join(root, 'link.js'))).toBe('real.js');
  expect(fs.statSync(join(root, 'real.js')).mode & 0o777).toBe(0o750);
});

test.each(['--fix', '--annotate'])('%s writes nothing under node_modules', (flag) => {
  const root = createProject({ 'main.js': "import 'down';", 'node_modules/down/index.js': DOWN });
  const { status, stderr } = runIn(root, [flag, '--dependencies', 'check']);
  expect([status, textOf(root, 'node_modules/down/index.js')]).toEqual([1, DOWN]);
  expect(stderr).toContain('node_modules');
});

test('a write that fails half-way leaves the file as it was, and nothing beside it', () => {
  const root = createProject({ 'a.js': DOWN });
  const write = fs.writeFileSync;
  onTestFinished(() => vi.restoreAllMocks());
  vi.spyOn(fs, 'writeFileSync').mockImplementationOnce((path) => {
    write(path, 'half');
    throw Object.assign(new Error('full'), { code: 'ENOSPC', syscall: 'write' });
  });
  expect(() => rewriteFile(join(root, 'a.js'), () => toText('new'))).toThrow('the disk is full');
  expect([fs.readdirSync(root), textOf(root, 'a.js')]).toEqual([['a.js'], DOWN]);
});

test('an edit made meanwhile is not overwritten', () => {
  const root = createProject({ 'a.js': DOWN });
  const racing = (_, path) => (fs.writeFileSync(path, 'edited'), toText('new'));
  expect(() => rewriteFile(join(root, 'a.js'), racing)).toThrow('changed it meanwhile');
  expect(textOf(root, 'a.js')).toBe('edited');
});
