/** What has been evaluated, and which tests have passed, on every path to a node. */
import type { Node } from '@babel/types';
import { COMPLETES, mayStopShort, outcomesOf } from './outcomes.js';
import { childrenOf, isClass, isLoop, parentOf } from './tree.js';
import { isFunction } from '../../summary/tree.js';

export interface Event {
  node: Node;
  /** Whether its value was truthy, where that is known. */
  truth?: boolean;
  /** The value that a `switch` matched with `node`. */
  equals?: Node;
}

const completions = new WeakMap<Node, boolean>();

function completes(node: Node | null | undefined): boolean {
  if (!node) return true;
  if (!completions.has(node)) completions.set(node, (outcomesOf(node) & COMPLETES) !== 0);
  return completions.get(node)!;
}

/** The events since `root` was entered. Those before a function expression hold inside it too. */
export function historyOf(node: Node, root?: Node): Event[] {
  const events: Event[] = [];
  for (let child = node, parent = parentOf(node); parent && child !== root; parent = parentOf((child = parent))) {
    if (child.type === 'FunctionDeclaration' || isClass(child)) break;
    for (const event of eventsBefore(child, parent)) events.push(event);
  }
  for (const event of events) events.push(...impliedBy(event));
  return events;
}

function eventsBefore(child: Node, parent: Node): Event[] {
  switch (parent.type) {
    case 'IfStatement':
    case 'ConditionalExpression':
      return child === parent.test ? [] : [{ node: parent.test, truth: child === parent.consequent }];
    case 'LogicalExpression':
      if (child === parent.left) return [];
      return [{ node: parent.left, truth: parent.operator === '??' ? false : parent.operator === '&&' }];
    case 'WhileStatement':
    case 'ForStatement':
      return child === parent.body && parent.test ? [{ node: parent.test, truth: true }] : [];
    case 'ForInStatement':
    case 'ForOfStatement':
      return child === parent.body ? [{ node: parent.right }] : [];
    case 'SwitchStatement': {
      if (child.type !== 'SwitchCase') return [];
      const index = parent.cases.indexOf(child);
      const isFallenInto = index > 0 && parent.cases[index - 1]!.consequent.every(completes);
      return [{ node: parent.discriminant, equals: (!isFallenInto && child.test) || undefined }];
    }
    case 'TryStatement':
    case 'AssignmentPattern':
    case 'ClassBody':
      return [];
    case 'VariableDeclarator':
    case 'AssignmentExpression':
      return [];
    default: {
      if (isFunction(parent) || isLoop(parent)) return [];
      const siblings = parent.type === 'SwitchCase' ? parent.consequent : childrenOf(parent);
      const earlier = siblings.slice(0, Math.max(0, siblings.indexOf(child as never)));
      return earlier.filter((sibling) => !isFunction(sibling) && !isClass(sibling)).map((node) => ({ node }));
    }
  }
}

function impliedBy({ node, truth }: Event): Event[] {
  if (node.type === 'IfStatement') {
    const [yes, no] = [completes(node.consequent), completes(node.alternate)];
    if (yes === no) return [];
    const taken = yes ? node.consequent : node.alternate;
    return [{ node: node.test, truth: yes }, ...(taken ? [{ node: taken }] : [])];
  }
  if (truth === undefined || mayStopShort(node)) return [];
  if (node.type === 'UnaryExpression' && node.operator === '!') return [{ node: node.argument, truth: !truth }];
  if (node.type === 'SequenceExpression') return [{ node: node.expressions.at(-1)!, truth }];
  if (node.type !== 'LogicalExpression' || node.operator !== (truth ? '&&' : '||')) return [];
  return [
    { node: node.left, truth },
    { node: node.right, truth },
  ];
}

/** `events`, which are tests, with those that a variable stands for spelt out. */
export function withAliasedTests(events: Event[], resolve: (node: Node) => Node): Event[] {
  const tests = [...events];
  for (const { node, truth } of tests) {
    const behind = resolve(node);
    if (behind === node || truth === undefined) continue;
    const implied: Event[] = [{ node: behind, truth }];
    for (const event of implied) implied.push(...impliedBy(event));
    tests.push(...implied);
  }
  return tests;
}
