import type { Comment, Function as FunctionNode, Node } from '@babel/types';
import type { Span } from '../model/program.js';

export const spanOf = (node: Node | Comment): Span => ({ start: node.start!, end: node.end! });

export function isFunction(node: Node): node is FunctionNode {
  switch (node.type) {
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
    case 'ObjectMethod':
    case 'ClassMethod':
    case 'ClassPrivateMethod':
      return true;
    default:
      return false;
  }
}

const isNode = (value: unknown): value is Node => typeof (value as Node | null | undefined)?.type === 'string';

/** Slow beside a walk that knows the node's type, so it is for the few places that need every child. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== 'object' || key === 'loc' || key.endsWith('omments')) continue;
    if (isNode(value)) children.push(value);
    else if (Array.isArray(value)) for (const item of value as unknown[]) if (isNode(item)) children.push(item);
  }
  return children;
}

/** What `() => value` or `function () { return value }` gives. */
export function resultOf(getter: Node): Node | null | undefined {
  if (!('params' in getter && 'body' in getter)) return undefined;
  const body = getter.body as Node;
  if (body.type !== 'BlockStatement') return body;
  return body.body[0]?.type === 'ReturnStatement' ? body.body[0].argument : undefined;
}
