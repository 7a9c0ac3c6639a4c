/** What the frameworks have in common: a component is a function, and a tag in its template is a call. */
import { basename, extname } from 'node:path';
import type { Language } from '../model/host.js';
import type { Span } from '../model/program.js';
import { codeOf, join, type Part, type Piece, type Translation } from './pieces.js';
import { referencesTo } from './references.js';
import { namesDeclaredBy, type Script } from './script.js';

/** A name that nothing declares, for a value that the framework supplies. */
export const SUPPLIED = '$$supplied';
/** The component's parameter, until `finish` has named it. */
export const PROPS = '$$props';
/** The component's function, likewise. */
export const SELF = '$$self';

/** Starts a statement that renders. Its result is used and has an effect, so two alike are not one too many. */
export const SHOW = `;${SUPPLIED}.shown = `;

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;
const ANNOTATION = /@(?:(?:no-?)?recurs|stack-?safe)/i;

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

/** The variable that holds a component which a plugin of the bundler imports. */
export function boundAs(tag: string): string {
  return `$$bound_${pascalCase(tag).replaceAll(/\W/g, '_')}`;
}

/** A file's name declares no variable: `Error` in `error.vue` means the global. */
function isUsed(name: string, text: string, scripts: Script[], markup: Piece[]): boolean {
  const word = new RegExp(
    `(?<![\\p{ID_Continue}$.'"\`])${name.replaceAll('$', '\\$')}(?![\\p{ID_Continue}$'"\`])`,
    'u',
  );
  const isInScript = ({ start, end, program }: Script): boolean =>
    word.test(text.slice(start, end)) && program !== undefined && referencesTo(new Set([name]), program).length > 0;
  return (
    scripts.some(isInScript) || markup.some((piece) => typeof piece !== 'string' && word.test(codeOf(text, piece)))
  );
}

/** Names the function after the file, unless the file declares that name, or with `markup` given, uses it. */
export function nameComponent(path: string, text: string, scripts: Script[], markup?: Piece[]): string {
  const taken = new Set(scripts.flatMap((script) => script.statements).flatMap(namesDeclaredBy));
  const words = basename(path, extname(path)).match(/[\p{ID_Continue}$]+/gu) ?? [];
  let name = words.map(pascalCase).join('');
  if (!isIdentifier(name)) name = `Component${name}`;
  while (taken.has(name) || (markup && isUsed(name, text, scripts, markup))) name += 'Component';
  return name;
}

/** Joins the pieces. Messages may name `$$props` and `$$options`, so each gets the plainest name that is free. */
export function finish(text: string, pieces: Piece[], name: string, language: Language): Translation {
  const taken = new Set(text.match(/(?<![\w$])\$*(?:props|options)\b/g));
  const readable = (word: string): string => {
    if (word === SELF) return name;
    return taken.has(word) ? word : ([word.slice(2), word.slice(1)].find((plain) => !taken.has(plain)) ?? word);
  };
  const rename = (code: string): string => code.replaceAll(/\$\$(?:props|options|self)\b/g, readable);
  const named = pieces.map((piece) => {
    if (typeof piece === 'string') return rename(piece);
    return 'text' in piece ? { ...piece, text: rename(piece.text) } : piece;
  });
  return join(text, named, language);
}

/** The inside of an HTML comment as a JavaScript comment, if it holds an annotation or a near miss. */
export function annotationIn(text: string, comment: Span): Piece[] {
  const [start, end] = [comment.start + '<!--'.length, comment.end - '-->'.length];
  const content = text.slice(start, end);
  if (!ANNOTATION.test(content)) return [];
  const close = content.indexOf('*/');
  // Only scripts are compiled. Before an empty statement, the tag is reported as one that cannot be honoured.
  const after = /recursion[\s:]+max-depth|@stack-?safe/i.test(content) ? ' */;\n' : ' */\n';
  return [{ text: '\n/*', at: comment.start }, { start, end: close < 0 ? end : start + close }, after];
}

/** A cut speaks of what follows it in the markup, where other tags speak of the whole component. */
export function isCut(text: string, { start, end }: Span): boolean {
  return /^(?:<!--)?\s*@recursion-cut\b/im.test(text.slice(start, end));
}

/** Puts the comment of a cut before one statement that holds `parts`. */
export function cut<Node>(text: string, comment: Span, parts: Part<Node>[]): Part<Node>[] {
  return [';', ...annotationIn(text, comment), '{\n', ...parts, '}\n'];
}

/** Opens the component's function, which is shown at `tag`. */
export function openComponent(tag: Span, isAsync: boolean): Piece[] {
  return [
    { text: `export default ${isAsync ? 'async ' : ''}function ${SELF}`, at: tag.start },
    { text: `(${PROPS}) {\n`, at: tag.end },
  ];
}

/** `name="close"`, by which the component may look something up. Prose is left out. */
export const plainProp = (key: string, value: string): Piece[] =>
  /^[\w:./-]+$/.test(value) ? [`${JSON.stringify(key)}: ${JSON.stringify(value)},`] : [];

/** The tag `<name …>` at `start`, as a call, direct or `through` a function. Each of `props` is a list of pieces that ends in a comma. */
export function render(callee: Piece[], props: Piece[], start: number, name: string, through?: string): Piece[] {
  const [at, after] = [start + 1, start + 1 + name.length];
  const [open, next] = through ? [`${SHOW}${through}(`, ', {'] : [SHOW, '({'];
  return [{ text: open, at }, ...callee, { text: next, at: after }, ...props, { text: '});\n', at: after }];
}

/** Code that may or may not run, as the content of a slot. */
export function perhaps<Node>(parts: Part<Node>[]): Part<Node>[] {
  return parts.length === 0 ? [] : [`if (${SUPPLIED}) {\n`, ...parts, '}\n'];
}

export function evaluate(...expression: Piece[]): Piece[] {
  return [';(', ...expression, '\n);\n'];
}

/** A loop. Its list is read outside it, where `item in item.kids` means an outer `item`. */
export function repeat<Node>(item: Piece[], list: Piece[], body: Part<Node>[]): Part<Node>[] {
  return ['{ const $$list = (', ...list, '\n); for (const ', ...item, ' of $$list) {\n', ...body, '}}\n'];
}

/** An event handler: it is read for cycles of its own, but rendering does not call it. */
export function handler(...body: Piece[]): Piece[] {
  return [';(async () => {', ...body, '\n});\n'];
}
