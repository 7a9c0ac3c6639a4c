/** Whether two calls have the same receiver and arguments, with nothing changed between them. */
import type { Identifier, Node } from '@babel/types';
import type { Program, ProgramFunction } from '../../model/program.js';
import { callsAt, textOf, type Body } from '../syntax/body.js';
import { changeAt } from '../syntax/changes.js';
import { historyOf } from '../syntax/history.js';
import { baseOf, isCall, isMember, keyOf } from '../syntax/nodes.js';
import { COMPLETES, outcomesOf } from '../syntax/outcomes.js';
import { childrenOf, contains, endOf, isLoop, parentOf, startOf } from '../syntax/tree.js';
import { aliasedBy, outerNameOf, variableOf, writerOf, type Variable } from '../syntax/variables.js';
import { hasEffect, pureBodiesOf } from './effects.js';
import { isFunction } from '../../summary/tree.js';

export interface Spelling {
  /** Equal for expressions that compute the same, whatever aliases they go through. */
  key: string;
  reads: Set<Variable>;
  /** Where the earliest part of it is evaluated. */
  from: number;
}

const MOST_NODES = 200;
const OPERATIONS =
  /^(Optional)?(Call|Member)Expression$|^(Binary|Unary|Logical|Conditional|Array)Expression$|^(TemplateLiteral|SpreadElement)$/;

/** An alias is looked through only where evaluating it again would give the very same value. */
const isPlainRead = (node: Node): boolean =>
  node.type === 'Identifier' || isMember(node) || node.type === 'BinaryExpression';

export function spellingOf(site: Node, body: Body, seesAliases: boolean): Spelling | undefined {
  const spelling: Spelling = { key: '', reads: new Set(), from: startOf(site) };
  const stack = [site];
  for (let node = stack.pop(), count = 0; node; node = stack.pop()) {
    if (++count > MOST_NODES) return undefined;
    if (node.type === 'Identifier') {
      const alias = seesAliases ? aliasedBy(node) : undefined;
      const variable = variableOf(node);
      if (variable) spelling.reads.add(variable);
      if (alias && isPlainRead(alias) && contains(body.node, alias)) {
        spelling.from = Math.min(spelling.from, startOf(alias));
        stack.push(alias);
      } else spelling.key += `${node.name}@${variable ? startOf(variable.declaration) : ''} `;
    } else if (isMember(node) && keyOf(node) !== undefined) {
      spelling.key += `${node.optional ? '?' : ''}.${JSON.stringify(keyOf(node))} `;
      stack.push(node.object);
    } else if (OPERATIONS.test(node.type)) {
      spelling.key += `${node.type}${'operator' in node ? node.operator : ''}/${childrenOf(node).length} `;
      stack.push(...childrenOf(node));
    } else if (/Literal$|^(ThisExpression|Super|TemplateElement)$/.test(node.type)) {
      spelling.key += `${JSON.stringify(textOf(body, node))} `;
    } else return undefined;
  }
  return spelling;
}

/** Whether `first` has been evaluated on every path to `later`. */
export function precedes(first: Node, later: Node, fn: Node): boolean {
  const effectOf = (node: Node): number => (node === first ? 0 : COMPLETES);
  return historyOf(later, fn).some(({ node }) => contains(node, first) && !(outcomesOf(node, effectOf) & COMPLETES));
}

export interface Stretch {
  from: number;
  /** The call at its end. */
  until: Node;
  reads: ReadonlySet<Variable>;
}

/** Whether nothing that runs in a stretch of the function can change what a call reads. */
export function isUndisturbed(
  { from, until, reads }: Stretch,
  body: Body,
  around: ReadonlySet<ProgramFunction>,
  program: Program,
): boolean {
  // A loop that the stretch enters can run all of itself before the call at its end.
  let loop: Node | undefined;
  for (let at = parentOf(until); at && at !== body.node; at = parentOf(at)) {
    if (isLoop(at) && 'body' in at && startOf(at.body as Node) > from) loop = at;
  }
  const isInside = (node: Node): boolean =>
    (endOf(node) > from && endOf(node) <= endOf(until) && (node === until || !contains(node, until))) ||
    (!!loop && contains(loop, node));
  const closures = body.nodes
    .filter((node) => node !== body.node && isFunction(node))
    .map((node) => textOf(body, node));
  const isRead = (name: Identifier): boolean => {
    const variable = variableOf(name);
    if (!variable || reads.has(variable) || !contains(body.node, variable.scope)) return true;
    return closures.some((text) => text.includes(name.name));
  };
  for (const node of body.nodes) {
    const writer = node.type === 'Identifier' ? writerOf(node) : undefined;
    if (writer && isInside(writer) && isRead(node as Identifier)) return false;
    if (node.type === 'VariableDeclarator' && isInside(node) && isDeclaredAgain(node.id, reads)) return false;
    const change = changeAt(node);
    if (!isInside(change?.writer ?? node) || (isCall(node) && outerNameOf(node)?.startsWith('console.'))) continue;
    const changed = change && baseOf(change.target);
    if (hasEffect(node) || (changed?.type === 'Identifier' && isRead(changed))) return false;
    if (callsAt(node).length > 0 && !pureBodiesOf(callsAt(node), around, program)) return false;
    if (callsAt(node).some(({ form }) => form === 'callback') && writesInCallback(node)) return false;
  }
  return true;
}

/** A `var` that is declared twice, or after its first use, changes in the stretch. */
function isDeclaredAgain(pattern: Node, reads: ReadonlySet<Variable>): boolean {
  const declaration = parentOf(parentOf(pattern)!)!;
  if (declaration.type !== 'VariableDeclaration' || declaration.kind !== 'var') return false;
  return [...reads].some((variable) =>
    [variable.declaration, ...variable.writes].some((name) => contains(pattern, name)),
  );
}

/** A callback may write the variables of the function around it and still count as that function's own business. */
function writesInCallback(call: Node): boolean {
  const nodes = [call];
  for (const node of nodes) {
    if ((node.type === 'Identifier' && writerOf(node)) || changeAt(node)) return true;
    for (const child of childrenOf(node)) nodes.push(child);
  }
  return false;
}
