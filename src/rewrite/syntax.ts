import type { File, Node } from '@babel/types';
import type { Language } from '../model/host.js';
import { parseModule } from '../summary/parse.js';
import { childrenOf } from '../summary/tree.js';

/** Undefined where the code does not parse, which the analysis reports. */
export function tryParse(code: string, language: Language): File | undefined {
  const parsed = parseModule(code, language);
  return 'failure' in parsed ? undefined : parsed;
}

/** Every node from `root` down, parents first. The inside of a node is left out where `enters` says no. */
export function nodesUnder(root: Node, enters: (node: Node) => boolean = () => true): Node[] {
  const nodes = [root];
  for (const node of nodes) {
    if (node === root || enters(node)) for (const child of childrenOf(node)) nodes.push(child);
  }
  return nodes;
}

export type Parents = ReadonlyMap<Node, Node>;

export function parentsUnder(root: Node): Parents {
  const parents = new Map<Node, Node>(childrenOf(root).map((child) => [child, root]));
  for (const node of parents.keys()) for (const child of childrenOf(node)) parents.set(child, node);
  return parents;
}

/** Where an expression starts, with the parentheses round it. */
export function outerStart(node: Node): number {
  return (node.extra?.parenStart as number | undefined) ?? node.start!;
}

/** A name that starts with `wanted` and occurs nowhere in `code`, so no scope can hide it or be hidden by it. */
export function unusedName(code: string, wanted: string): string {
  let name = wanted;
  while (code.includes(name)) name += '_';
  return name;
}
