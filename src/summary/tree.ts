import type { Node } from '@babel/types';

const isNode = (value: unknown): value is Node => typeof (value as Node | null | undefined)?.type === 'string';

/** Slow beside a walk that knows the node's type, so it is for the few places that need every child. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const [key, value] of Object.entries(node) as [string, unknown][]) {
    if (key.endsWith('omments')) continue;
    if (isNode(value)) children.push(value);
    else if (Array.isArray(value)) for (const item of value as unknown[]) if (isNode(item)) children.push(item);
  }
  return children;
}
