/** Writes the edits that keep the result of a call and use it in place of its repeat. */
import type { Identifier, Node } from '@babel/types';
import type { Span } from '../../model/program.js';
import { textOf, type Body } from '../syntax/body.js';
import { isCall, isMember, lastNameOf } from '../syntax/nodes.js';
import { COMPLETES, outcomesOf } from '../syntax/outcomes.js';
import { childrenOf, closest, contains, endOf, parentOf, startOf } from '../syntax/tree.js';
import { variableNamed, variableOf } from '../syntax/variables.js';
import { spanOf, isFunction } from '../../summary/tree.js';

export interface Edit extends Span {
  text: string;
}

export interface Reuse {
  first: Node;
  repeat: Node;
  body: Body;
  /** The name given to the result of each first call in this function so far. */
  names: Map<Node, string>;
  /** Whether nothing from this offset up to the first call changes what it reads. */
  isQuietFrom(offset: number): boolean;
}

export function editsToReuse(reuse: Reuse): Edit[] | undefined {
  const { first, repeat, body } = reuse;
  const fn = body.node;
  if (!isFunction(fn) || !contains(fn.body, first) || !contains(fn.body, repeat)) return undefined;
  // A getter's result that is then called would lose its receiver, and a broken chain its short cut.
  const isInChain = (site: Node): boolean => {
    const parent = parentOf(site)!;
    return (
      (isCall(parent) && parent.callee === site) ||
      (site.type.startsWith('Optional') && parent.type.startsWith('Optional'))
    );
  };
  if (isInChain(first) || isInChain(repeat)) return undefined;
  const kept = keeperOf(first, repeat);
  if (kept) return [{ ...spanOf(repeat), text: kept.name }];

  const name = nameFor(reuse);
  const call = textOf(body, first);
  const { code } = body.fn.module;
  const use = { ...spanOf(repeat), text: name };
  const statement = closest(first, (node) => /Statement$|Declaration$/.test(node.type) || node === fn)!;
  if (canPrecede(statement, reuse)) {
    return [insertBefore(statement, `const ${name} = ${call};`, code), { ...spanOf(first), text: name }, use];
  }
  const keep = { ...spanOf(first), text: `(${name} = ${call})` };
  if (fn.body.type === 'BlockStatement') return [insertBefore(fn.body.body[0]!, `let ${name};`, code), keep, use];
  const start = (fn.body.extra?.parenStart as number | undefined) ?? startOf(fn.body);
  const arrow = code.lastIndexOf('=>', start);
  if (code.slice(arrow + 2, start).trim() !== '') return undefined;
  const open = { start: arrow, end: start, text: `=> { let ${name}; return ` };
  return [open, keep, use, { start: endOf(fn), end: endOf(fn), text: '; }' }];
}

/** The variable in `const kept = first`, if the repeat can see it. */
function keeperOf(first: Node, repeat: Node): Identifier | undefined {
  const holder = parentOf(first)!;
  if (holder.type !== 'VariableDeclarator' || holder.id.type !== 'Identifier') return undefined;
  const variable = variableOf(holder.id);
  return variable?.writes.length === 0 && variableNamed(holder.id.name, repeat) === variable ? holder.id : undefined;
}

function canPrecede(statement: Node, { first, repeat, body, isQuietFrom }: Reuse): boolean {
  const block = statement === body.node ? undefined : parentOf(statement)!;
  if (block?.type !== 'BlockStatement' || !contains(block, repeat)) return false;
  if (!/^(If|Return|Expression|Throw)Statement$|^VariableDeclaration$/.test(statement.type)) return false;
  if (statement.type === 'VariableDeclaration' && !contains(statement.declarations[0]!, first)) return false;
  const expression = childrenOf(statement)[0]!;
  const isAlwaysMade = !(outcomesOf(expression, (node) => (node === first ? 0 : COMPLETES)) & COMPLETES);
  return isAlwaysMade && isQuietFrom(startOf(statement));
}

function insertBefore(statement: Node, text: string, code: string): Edit {
  const start = startOf(statement);
  const lineStart = code.lastIndexOf('\n', start - 1) + 1;
  const indent = code.slice(lineStart, start);
  const lineEnd = code[lineStart - 2] === '\r' ? '\r\n' : '\n';
  return { start, end: start, text: /^[ \t]*$/.test(indent) ? text + lineEnd + indent : `${text} ` };
}

/** `highestLeft` for `highest(tree.left)`, else `highestResult`. */
function nameFor({ first, body, names }: Reuse): string {
  const known = names.get(first);
  if (known) return known;
  const callee = isCall(first) ? first.callee : first;
  const subject = [...(isCall(first) ? first.arguments : []), isMember(callee) && callee.object].find(
    (node) => node && isMember(node),
  );
  const [verb = '', noun = ''] = [callee, subject].map((node) =>
    ((node && lastNameOf(node)) || '').replace(/^\d+|[^\w$]/g, ''),
  );
  const stem = (verb || 'first') + (noun ? noun[0]!.toUpperCase() + noun.slice(1) : 'Result');
  const isTaken = (name: string): boolean =>
    textOf(body, body.node).includes(name) || [...names.values()].includes(name);
  let name = stem;
  for (let count = 2; isTaken(name); count++) name = stem + count;
  names.set(first, name);
  return name;
}
