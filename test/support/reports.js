// Reports written by hand, so that the tests of a format do not rest on the analysis or on its wording.
import { formatReport } from 'unplugin-no-recursion/api';
import { createProject } from './project.js';

/** The place of the first `text` in a file. With `|` in it, of the part after that. */
export function placeOf(files, file, text) {
  const [lead, marked] = text.includes('|') ? text.split('|') : ['', text];
  const lines = files[file].slice(0, files[file].indexOf(lead + marked) + lead.length).split(/\r\n?|\n/);
  return { file, line: lines.length, column: lines.at(-1).length + 1, length: marked.length };
}

export function reportOf(findings, more) {
  const stats = { modules: 2, functions: 5, calls: 9, unresolvedCalls: 1 };
  return { version: 1, findings, allowed: [], notices: [], stats, ...more };
}

export function render(format, { files, report }, options) {
  return formatReport(report, { format, root: createProject(files), ...options });
}

/** Two functions in two files that call each other, one of them through a helper. */
export function parserSample(above = '') {
  const files = {
    'src/block.ts': `${above}export function parseBlock(p: Parser) {\n  return p.many(parseStatement);\n}\n`,
    'src/parser.ts': 'class Parser {\n  many(parse) {\n    return [parse(this)];\n  }\n}\n',
    'src/statement.ts': `export function parseStatement(p: Parser) {\n  p.skip();\n  if (p.at('{')) return parseBlock(p);\n}\n`,
  };
  const at = (name, text) => placeOf(files, `src/${name}.ts`, text);
  const home = at('block', 'parseBlock');
  const finding = {
    rule: 'recursion',
    severity: 'error',
    message: '`parseBlock` calls itself through `parseStatement`',
    ...home,
    functions: [
      { name: 'parseBlock', ...home, allowed: false },
      { name: 'parseStatement', ...at('statement', 'parseStatement'), allowed: false },
    ],
    path: [
      { caller: 'parseBlock', callee: 'Parser.many', ...at('block', 'p.many') },
      { caller: 'Parser.many', callee: 'parseStatement', ...at('parser', '[|parse'), passThrough: true },
      { caller: 'parseStatement', callee: 'parseBlock', ...at('statement', 'parseBlock') },
    ],
    termination: 'unknown',
    help: ['if the recursion is meant, allow it on both functions:'],
    suggestion: {
      file: home.file,
      line: home.line,
      lines: [
        { change: 'add', text: '/** @recursion */' },
        { change: 'keep', text: 'export function parseBlock(p: Parser) {' },
      ],
    },
  };
  return { files, finding, report: reportOf([finding]) };
}

/** `size` functions in a ring, each in a file of its own. */
export function ringSample(size) {
  const names = Array.from({ length: size }, (_, index) => `step${index}`);
  const next = (index) => names[(index + 1) % size];
  const files = Object.fromEntries(
    names.map((name, index) => [`${name}.js`, `export function ${name}() {\n  ${next(index)}();\n}\n`]),
  );
  const at = (name, text) => placeOf(files, `${name}.js`, text);
  const finding = {
    ...parserSample().finding,
    message: '`step0` calls itself',
    ...at('step0', 'step0'),
    functions: names.map((name) => ({ name, ...at(name, name), allowed: false })),
    path: names.map((name, index) => ({ caller: name, callee: next(index), ...at(name, `  |${next(index)}`) })),
  };
  return { files, finding, report: reportOf([finding]) };
}

/** A function called `name`, whose call of itself is at `marked` in `code`. */
export function selfCallSample({ code, marked = 'again', name = 'again', file = 'a.js' }) {
  const files = { [file]: code };
  const place = placeOf(files, file, marked);
  const finding = {
    rule: 'recursion',
    severity: 'error',
    message: `\`${name}\` calls itself`,
    ...place,
    functions: [{ name, ...place, allowed: false }],
    path: [{ caller: name, callee: name, ...place }],
    termination: 'unknown',
  };
  return { files, finding, report: reportOf([finding]) };
}
