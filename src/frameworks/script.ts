/** One script block of a component, and the cuts that turn it into part of a module. */
import type { ImportDeclaration, Node, Program, Statement } from '@babel/types';
import type { Language } from '../model/host.js';
import type { Span } from '../model/program.js';
import { tryParse } from '../summary/parse.js';
import { isFunction } from '../summary/tree.js';
import { namesBoundBy, nodesUnder } from '../summary/walk.js';
import type { Piece } from './pieces.js';

export interface Script extends Span {
  /** Their offsets count in the file. Empty where the block does not parse, which the analysis then reports. */
  statements: Statement[];
  program?: Program;
}

/** Replaces a span of the file. */
export interface Edit extends Span {
  pieces: Piece[];
}

export const NO_SCRIPT: Script = { start: 0, end: 0, statements: [] };

export function parseScript(text: string, { start, end }: Span, language: Language): Script {
  const program = tryParse(' '.repeat(start) + text.slice(start, end), language)?.program;
  return { start, end, statements: program?.body ?? [], program };
}

export function isNamed(node: Node, name: string): boolean {
  return node.type === 'Identifier' && node.name === name;
}

/** Whether the function that this code runs in has to be async. Serves Babel's nodes and Svelte's. */
export function awaitsIn(code: object): boolean {
  const isOwn = (node: Node): boolean => !isFunction(node) && (node.type as string) !== 'SnippetBlock';
  const awaits = (node: Node): boolean =>
    node.type === 'AwaitExpression' ||
    (node.type === 'ForOfStatement' && node.await) ||
    (node.type === 'VariableDeclaration' && node.kind === 'await using');
  return isOwn(code as Node) && nodesUnder(code as Node, isOwn).some(awaits);
}

/** Serves Babel's nodes and Svelte's, whose types leave the offsets optional or out. */
export function spanOf(node: object): Span {
  const { start, end } = node as Span;
  return { start, end };
}

export function remove(node: object): Edit {
  return { ...spanOf(node), pieces: [';'] };
}

export function surround(node: object, before: string, after: string): Edit[] {
  const { start, end } = spanOf(node);
  return [
    { start, end: start, pieces: [before] },
    { start: end, end, pieces: [after] },
  ];
}

export function edited({ start, end }: Span, edits: Edit[]): Piece[] {
  const pieces: Piece[] = [];
  let from = start;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    pieces.push({ start: from, end: edit.start }, ...edit.pieces);
    from = edit.end;
  }
  return [...pieces, { start: from, end }, '\n'];
}

export function namesDeclaredBy(statement: Statement): string[] {
  const node: Node = ('declaration' in statement && statement.declaration) || statement;
  if (node.type === 'ImportDeclaration') return node.specifiers.map(({ local }) => local.name);
  if (node.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => namesBoundBy(id));
  return 'id' in node && node.id?.type === 'Identifier' && !node.type.endsWith('Expression') ? [node.id.name] : [];
}

/** Both scripts of a component may import one name. The second import gets a name that nothing uses. */
function withoutRepeats(statement: ImportDeclaration, declared: Set<string>): Piece[] {
  const edits = statement.specifiers.flatMap((specifier) => {
    const { local } = specifier;
    const isBare = specifier.type === 'ImportSpecifier' && specifier.imported.start === local.start;
    const renamed = `${isBare ? `${local.name} as ` : ''}$$repeated_${local.name}`;
    return declared.has(local.name) ? { ...spanOf(local), pieces: [renamed] } : [];
  });
  return edited(spanOf(statement), edits);
}

/**
 * A script that runs for each instance becomes the body of the component's function. What only a module may hold is
 * lifted out of it, to stand beside the `shared` script, or loses its `export`.
 */
export function liftImports({ statements }: Script, shared: Script = NO_SCRIPT): { imports: Piece[]; edits: Edit[] } {
  const declared = new Set(shared.statements.flatMap(namesDeclaredBy));
  const imports: Piece[] = [];
  const edits: Edit[] = [];
  for (const statement of statements) {
    if (statement.type === 'ExportNamedDeclaration' && statement.declaration) {
      edits.push({ start: statement.start!, end: statement.declaration.start!, pieces: [] });
    } else if (/^(?:TS)?(?:Import|Export)/.test(statement.type)) {
      if (statement.type === 'ImportDeclaration') imports.push(...withoutRepeats(statement, declared));
      else if (statement.type === 'TSImportEqualsDeclaration') imports.push(spanOf(statement), '\n');
      else if ('source' in statement && statement.source) imports.push('import ', spanOf(statement.source), ';\n');
      edits.push(remove(statement));
    }
  }
  return { imports, edits };
}
