/** What Vue and Svelte have in common: a component is a function, and a tag in its template is a call. */
import { basename, extname } from 'node:path';
import type { Span } from '../model/program.js';
import type { Part, Piece } from './pieces.js';
import { namesDeclaredBy, type Script } from './script.js';

/** A name that nothing declares, for a value that the framework supplies. */
export const SUPPLIED = '$$supplied';
/** The component's parameter, until `withReadableNames` has named it. */
export const PROPS = '$$props';

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
const ANNOTATION = /@(?:no-?)?recurs/i;

export function isIdentifier(name: string): boolean {
  return IDENTIFIER.test(name);
}

export function camelCase(name: string): string {
  return name.replaceAll(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}

export function pascalCase(name: string): string {
  return camelCase(name).replace(/^\w/, (letter) => letter.toUpperCase());
}

/** Where a component is kept that was registered with a Vue app. */
export function registeredAs(name: string): string {
  return `globalThis[${JSON.stringify(`$$component ${pascalCase(name)}`)}]`;
}

/** Names the function after the file, unless a script needs that name for something else. */
export function nameComponent(path: string, scripts: Script[]): string {
  const statements = scripts.flatMap((script) => script.statements);
  const taken = new Set(statements.flatMap(namesDeclaredBy));
  const words = basename(path, extname(path)).match(/[\p{ID_Continue}$]+/gu) ?? [];
  let name = words.map(pascalCase).join('');
  if (!isIdentifier(name)) name = `Component${name}`;
  while (taken.has(name)) name += 'Component';
  return name;
}

/** Messages may name `$$props` and `$$options`, so each gets the most natural name that the file leaves free. */
export function withReadableNames(pieces: Piece[], text: string): Piece[] {
  const taken = new Set(text.match(/[\w$]*(?:props|options)\b/g));
  const readable = (name: string): string =>
    taken.has(name) ? name : ([name.slice(2), name.slice(1)].find((word) => !taken.has(word)) ?? name);
  const rename = (code: string): string => code.replaceAll(/\$\$(?:props|options)\b/g, readable);
  return pieces.map((piece) => {
    if (typeof piece === 'string') return rename(piece);
    return 'text' in piece ? { ...piece, text: rename(piece.text) } : piece;
  });
}

/** The inside of an HTML comment as a JavaScript comment, if it holds an annotation or a near miss. */
export function annotationIn(text: string, comment: Span): Piece[] {
  const [start, end] = [comment.start + '<!--'.length, comment.end - '-->'.length];
  const content = text.slice(start, end);
  if (!ANNOTATION.test(content)) return [];
  const close = content.indexOf('*/');
  // Guards go into scripts only. Before an empty statement, the tag is reported as one that cannot be honoured.
  const after = /recursion[\s:]+max-depth/i.test(content) ? ' */;\n' : ' */\n';
  return [{ text: '\n/*', at: comment.start }, { start, end: close < 0 ? end : start + close }, after];
}

/** Opens the component's function, which is shown at `tag`. */
export function openComponent(name: string, tag: Span): Piece[] {
  return [
    { text: `export default function ${name}`, at: tag.start },
    { text: `(${PROPS}) {\n`, at: tag.end },
  ];
}

/** The tag `<name …>` at `start`, as a call, direct or `through` a function. Each of `props` is a list of pieces that ends in a comma. */
export function render(callee: Piece[], props: Piece[], start: number, name: string, through?: string): Piece[] {
  const [at, after] = [start + 1, start + 1 + name.length];
  const [open, next] = through ? [`;${through}(`, ', {'] : [';', '({'];
  return [{ text: open, at }, ...callee, { text: next, at: after }, ...props, { text: '});\n', at: after }];
}

/** Code that may or may not run, as the content of a slot. */
export function perhaps<Node>(parts: Part<Node>[]): Part<Node>[] {
  return parts.length === 0 ? [] : [`if (${SUPPLIED}) {\n`, ...parts, '}\n'];
}

export function evaluate(expression: Piece): Piece[] {
  return [';(', expression, '\n);\n'];
}

/** An event handler: it is read for cycles of its own, but rendering does not call it. */
export function handler(...body: Piece[]): Piece[] {
  return [';(() => {', ...body, '\n});\n'];
}
