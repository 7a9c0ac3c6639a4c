/** In which ways code can finish without reaching one of a set of nodes. */
import type { Node, SwitchStatement, TryStatement } from '@babel/types';
import { isCall, isMember } from './nodes.js';
import { childrenOf, isClass, nodesRunBy } from './tree.js';
import { isFunction } from '../../summary/tree.js';

export const COMPLETES = 1;
/** Returns, throws or yields. */
export const LEAVES = 2;
const BREAKS = 4;
const CONTINUES = 8;
const JUMPS_TO_LABEL = 16;

type Lookup = (node: Node | null | undefined) => number;

const then = (first: number, second: number): number => (first & COMPLETES ? (first & ~COMPLETES) | second : first);
const inTurn = (nodes: Node[], of: Lookup): number => nodes.reduce((sum, node) => then(sum, of(node)), COMPLETES);

/** `effectOf` says what a node does once its operands are ready: 0 for one of the set. The result errs towards more ways. */
export function outcomesOf(root: Node, effectOf: (node: Node) => number = () => COMPLETES): number {
  const known = new Map<Node, number>();
  const of: Lookup = (node) => (node ? (known.get(node) ?? COMPLETES) : COMPLETES);
  for (const node of nodesRunBy(root).reverse()) {
    const isNested = node !== root && (isFunction(node) || isClass(node));
    const outcomes = isNested ? COMPLETES : combine(node, of, effectOf(node));
    if (outcomes !== COMPLETES) known.set(node, outcomes);
  }
  return of(root);
}

function combine(node: Node, of: Lookup, effect: number): number {
  switch (node.type) {
    case 'ReturnStatement':
    case 'ThrowStatement':
      return then(of(node.argument), LEAVES);
    case 'BreakStatement':
      return node.label ? JUMPS_TO_LABEL : BREAKS;
    case 'ContinueStatement':
      return node.label ? JUMPS_TO_LABEL : CONTINUES;
    case 'LabeledStatement':
      return of(node.body) | (of(node.body) & JUMPS_TO_LABEL ? COMPLETES : 0);
    case 'IfStatement':
    case 'ConditionalExpression':
      return then(of(node.test), of(node.consequent) | of(node.alternate));
    case 'LogicalExpression':
    case 'AssignmentPattern':
      return then(of(node.left), of(node.right) | COMPLETES);
    case 'WhileStatement':
    case 'ForStatement': {
      const isEndless =
        !node.test || (/^(Boolean|Numeric)Literal$/.test(node.test.type) && !!(node.test as { value: unknown }).value);
      const head = then(node.type === 'ForStatement' ? of(node.init) : COMPLETES, of(node.test));
      return then(head, afterLoop(of(node.body)) | (isEndless ? 0 : COMPLETES));
    }
    case 'DoWhileStatement': {
      const body = of(node.body);
      return afterLoop(then(body & CONTINUES ? (body & ~CONTINUES) | COMPLETES : body, of(node.test)));
    }
    case 'ForInStatement':
    case 'ForOfStatement':
      return then(of(node.right), afterLoop(of(node.body)) | COMPLETES);
    case 'SwitchStatement':
      return then(of(node.discriminant), ofCases(node, of));
    case 'TryStatement':
      return ofTry(node, of);
    case 'ClassProperty':
    case 'ClassPrivateProperty':
      return node.static ? COMPLETES : of(node.value);
    case 'StaticBlock':
      return COMPLETES;
    default: {
      const operands = childrenOf(node);
      const all = then(inTurn(operands, of), effect);
      return mayStopShort(node) ? then(of(operands[0]), all | COMPLETES) : all;
    }
  }
}

/** Whether only the first operand is sure to be evaluated. */
export const mayStopShort = (node: Node): boolean =>
  node.type === 'AssignmentExpression'
    ? /^(\|\||&&|\?\?)=$/.test(node.operator)
    : (isCall(node) || isMember(node)) && node.type.startsWith('Optional');

function afterLoop(body: number): number {
  const goesOn = body & (COMPLETES | BREAKS | CONTINUES | JUMPS_TO_LABEL);
  return (body & (LEAVES | JUMPS_TO_LABEL)) | (goesOn ? COMPLETES : 0);
}

function ofCases({ cases }: SwitchStatement, of: Lookup): number {
  let all = cases.some((clause) => !clause.test) ? 0 : COMPLETES;
  let fallingThrough = COMPLETES;
  for (const clause of cases.toReversed()) {
    fallingThrough = then(inTurn(clause.consequent, of), fallingThrough);
    all |= fallingThrough;
  }
  return all & BREAKS ? (all & ~BREAKS) | COMPLETES : all;
}

function ofTry({ block, handler, finalizer }: TryStatement, of: Lookup): number {
  const tried = of(block) | (handler ? of(handler.body) : 0);
  const last = of(finalizer);
  return (last & COMPLETES ? tried : 0) | (last & ~COMPLETES);
}
