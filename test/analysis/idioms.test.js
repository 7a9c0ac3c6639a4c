import { check } from 'unplugin-no-recursion/api';
import { expect, test } from 'vitest';
import { disagreements, takeMarks } from '../support/marked-cases.js';
import { createProject } from '../support/project.js';
import { NOT_RECURSIVE, RECURSIVE } from './constructs.js';
import { CLEAN, MARKED } from './idioms.js';
import { PROGRAMS } from './modules.js';

async function problemsIn(files) {
  const marks = [];
  const plain = Object.entries(files).map(([file, text]) => [file, takeMarks(file, text, marks)]);
  const { findings } = await check({
    root: createProject(Object.fromEntries(plain)),
    files: plain[0][0],
    cache: false,
  });
  return disagreements(marks, findings);
}

test.each(Object.entries(CLEAN))('no finding: %s', async (_, code) => {
  expect(await problemsIn({ 'main.js': code })).toEqual([]);
});

test.each(Object.entries(MARKED))('found: %s', async (_, code) => {
  expect(await problemsIn({ 'main.js': code })).toEqual([]);
});

const EXPORTS = {
  TypeScript: 'Object.defineProperty(exports, "__esModule", { value: true }); exports.NAME = NAME;',
  'TypeScript, re-exported': 'Object.defineProperty(exports, "NAME", { get: function () { return NAME; } });',
  esbuild: 'var all = {}; __export(all, { NAME: () => NAME }); module.exports = __toCommonJS(all);',
  swc: '_export(exports, { NAME: function () { return NAME; } });',
  'a literal': 'module.exports = { NAME };',
};

test.each(Object.entries(EXPORTS))('a cycle through CommonJS as %s writes it', async (_, exports) => {
  const module = (name, other, specifier) =>
    `${exports.replaceAll('NAME', name)}\nconst other = __importStar(require("${specifier}"));\n` +
    `function ${name}(n) { return n && (0, other.${other})(n - 1); } //! recursion\n`;
  const files = {
    'ping.cjs': module('ping', 'pong', './barrel.cjs'),
    'barrel.cjs': '__exportStar(require("./pong.cjs"), exports);',
    'pong.cjs': module('pong', 'ping', './ping.cjs'),
  };
  expect(await problemsIn(files)).toEqual([]);
});

test('types of other modules say what a receiver is', async () => {
  const files = {
    'group.ts': [
      "import type { Context, Shape } from './types.js';",
      'export class Group implements Shape {',
      '  draw(context: Context) { context.shapes.get("a")!.draw(context); } //! recursion',
      '}',
    ].join('\n'),
    'types.ts': "export * from './shape.js';",
    'shape.ts':
      'export interface Shape { draw(c: Context): void }\nexport type Context = { shapes: Map<string, Shape> };',
  };
  expect(await problemsIn(files)).toEqual([]);
});

test.each(Object.entries(RECURSIVE))('an error through %s', async (_, code) => {
  expect(await problemsIn({ 'main.js': `${code} //! recursion` })).toEqual([]);
});

test.each(Object.entries(NOT_RECURSIVE))('no finding on %s', async (_, code) => {
  expect(await problemsIn({ 'main.js': code })).toEqual([]);
});

test.each(Object.entries(PROGRAMS))('%s', async (_, files) => {
  expect(await problemsIn(files)).toEqual([]);
});
