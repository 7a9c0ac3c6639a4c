/** Traces a value back to the parameter that it was taken from. */
import type { Identifier, Node } from '@babel/types';
import { callsAt } from './body.js';
import { ITERATORS, PICKERS, SELECTORS, SLICERS } from './builtins.js';
import { baseOf, isCall, isEmptyLiteral, isMember, keyOf, methodOf, parametersOf, receiverOf } from './nodes.js';
import { closest, endOf, isClass, parentOf, startOf } from './tree.js';
import { aliasedBy, definitionOf, outerNameOf, patternOf, valueGivenTo, variableOf } from './variables.js';
import type { Variable } from './variables.js';
import { isFunction } from '../../summary/tree.js';

export interface Step {
  /**
   * `key`: a named property. `index`: a computed one, or a position in a pattern. `each`: any element in turn.
   * `select`: some of the same elements. `slice`: a run of them. `list`, `pairs`: a new array of the values or entries.
   * `default`: `node` stands in for a missing value. `cursor`: a variable moves on through the property `name`.
   */
  kind: 'key' | 'index' | 'each' | 'select' | 'slice' | 'list' | 'pairs' | 'default' | 'cursor';
  name?: string;
  node: Node;
}

export interface Trail {
  /** The position of a parameter, `this`, or a name from outside. */
  root: number | 'this' | Identifier;
  /** From the root to the value. */
  steps: Step[];
}

/** One move towards the root, with its steps from the value backwards. */
type Move = { steps: Step[] } & ({ from: Node[] } | { root: Trail['root'] });

const MOST_MOVES = 64;

/** One trail for each value that `node` may have in a run of `fn`; nothing unless all are known. */
export function trailsOf(node: Node, fn: Node): Trail[] | undefined {
  const trails: Trail[] = [];
  const pending = [{ node, steps: [] as Step[] }];
  for (const { node: at, steps: later } of pending) {
    const move = pending.length > MOST_MOVES ? undefined : moveFrom(at, fn);
    if (!move) return undefined;
    const steps = [...later, ...move.steps];
    if ('root' in move) trails.push({ root: move.root, steps: steps.reverse() });
    else for (const from of move.from) pending.push({ node: from, steps });
  }
  return trails;
}

export function onlyTrailOf(node: Node, fn: Node): Trail | undefined {
  const trails = trailsOf(node, fn);
  return trails?.length === 1 ? trails[0] : undefined;
}

/** Whether the program's own code makes this value: a getter, an iterator, a method with a built-in's name. */
const isComputedByCode = (node: Node): boolean => callsAt(node).some((call) => call.form !== 'callback');

function moveFrom(node: Node, fn: Node): Move | undefined {
  if (node.type === 'Identifier') return moveFromName(node, fn);
  if (node.type === 'ThisExpression' || node.type === 'Super') {
    const binder = closest(node, (at) => isClass(at) || (isFunction(at) && at.type !== 'ArrowFunctionExpression'));
    return binder === fn ? { root: 'this', steps: [] } : undefined;
  }
  if (node.type === 'ConditionalExpression') return { from: [node.consequent, node.alternate], steps: [] };
  if (node.type === 'LogicalExpression') {
    if (node.operator === '&&') return undefined;
    if (!isEmptyLiteral(node.right)) return { from: [node.left, node.right], steps: [] };
    return { from: [node.left], steps: [{ kind: 'default', node: node.right }] };
  }
  if (isComputedByCode(node)) return undefined;
  if (isMember(node)) return { from: [node.object], steps: [propertyStep(keyOf(node), node)] };
  if (node.type === 'ArrayExpression') {
    const [spread] = node.elements;
    if (node.elements.length !== 1 || spread?.type !== 'SpreadElement') return undefined;
    if (isComputedByCode(spread) || isIteratedByCode(spread.argument)) return undefined;
    return { from: [spread.argument], steps: [{ kind: 'list', node }] };
  }
  if (!isCall(node)) return undefined;
  const outer = outerNameOf(node) ?? '';
  if (/^(Object\.(values|entries)|Array\.from)$/.test(outer) && node.arguments.length === 1) {
    return { from: [node.arguments[0]!], steps: [{ kind: outer === 'Object.entries' ? 'pairs' : 'list', node }] };
  }
  const name = methodOf(node) ?? '';
  const kind = PICKERS.has(name) ? 'index' : SLICERS.has(name) ? 'slice' : SELECTORS.has(name) ? 'select' : undefined;
  if (!kind && name !== 'entries') return undefined;
  return { from: [receiverOf(node)!], steps: [{ kind: kind ?? 'pairs', node }] };
}

const isIteratedByCode = (node: Node): boolean => callsAt(node).some((call) => call.form === 'implicit');

const propertyStep = (name: string | undefined, node: Node): Step => ({
  kind: name === undefined || /^\d+$/.test(name) ? 'index' : 'key',
  name,
  node,
});

function moveFromName(read: Identifier, fn: Node): Move | undefined {
  const variable = variableOf(read);
  if (!variable) return { root: read, steps: [] };
  const alias = aliasedBy(read);
  if (alias) return { from: [alias], steps: [] };
  const steps = definitionOf(read, variable) === variable.declaration ? [] : cursorSteps(variable);
  const pattern = patternOf(variable.declaration);
  const inPattern = stepsInPattern(variable.declaration, pattern);
  if (!steps || !inPattern) return undefined;
  steps.push(...inPattern);

  const holder = parentOf(pattern)!;
  if (holder === fn) return { root: parametersOf(fn).indexOf(withoutModifier(pattern)), steps };
  if (isFunction(holder)) {
    const call = parentOf(holder);
    if (!isCall(call) || call.arguments[0] !== holder || isComputedByCode(call)) return undefined;
    if (ITERATORS.get(methodOf(call) ?? '') !== parametersOf(holder).indexOf(pattern)) return undefined;
    return { from: [receiverOf(call)!], steps: [...steps, { kind: 'each', node: call }] };
  }
  if (holder.type !== 'VariableDeclarator' || isComputedByCode(holder)) return undefined;
  if (holder.init) {
    return endOf(holder) <= startOf(read) && !isIteratedByCode(holder.init)
      ? { from: [holder.init], steps }
      : undefined;
  }
  const loop = parentOf(parentOf(holder)!)!;
  if (loop.type !== 'ForOfStatement' || loop.left !== parentOf(holder) || loop.await) return undefined;
  if (isComputedByCode(loop) || isIteratedByCode(loop.right)) return undefined;
  return { from: [loop.right], steps: [...steps, { kind: 'each', node: loop }] };
}

const withoutModifier = (node: Node): Node => (node.type === 'TSParameterProperty' ? node.parameter : node);

/** For a variable that is only ever moved on, as by `child = child.next`. */
function cursorSteps(variable: Variable): Step[] | undefined {
  const steps: Step[] = [];
  for (const write of variable.writes) {
    const value = valueGivenTo(write);
    const base = value && baseOf(value);
    if (base?.type !== 'Identifier' || variableOf(base) !== variable) return undefined;
    for (let at = value; isMember(at); at = at.object) {
      if (isComputedByCode(at) || keyOf(at) === undefined) return undefined;
      steps.push({ kind: 'cursor', name: keyOf(at), node: at });
    }
  }
  return steps;
}

function stepsInPattern(name: Node, pattern: Node): Step[] | undefined {
  const steps: Step[] = [];
  for (let at = name; at !== pattern; at = parentOf(at)!) {
    const parent = parentOf(at)!;
    if (isComputedByCode(parent) || isComputedByCode(at)) return undefined;
    if (parent.type === 'AssignmentPattern') steps.push({ kind: 'default', node: parent.right });
    else if (parent.type === 'ObjectProperty') steps.push(propertyStep(keyOf(parent), parent));
    else if (parent.type === 'RestElement' && parentOf(parent)!.type !== 'ArrayPattern') return undefined;
    else if (parent.type === 'ArrayPattern') {
      const position = String(parent.elements.indexOf(at as never));
      steps.push({ kind: at.type === 'RestElement' ? 'slice' : 'index', name: position, node: at });
    }
  }
  return steps;
}
