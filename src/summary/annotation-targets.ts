/** Which definition a comment belongs to. */
import type { Comment, File, Function as FunctionNode, Node } from '@babel/types';
import { unwrap } from './operands.js';
import { childrenOf, isFunction } from './tree.js';

const TARGET =
  /(Statement|Declaration|Declarator|Method|Property|FunctionExpression|ClassExpression)$|^(TSDeclareFunction|AssignmentPattern|AssignmentExpression|StaticBlock|TSExportAssignment)$/;

export interface Targets {
  /** In order of their start, the outermost first. */
  nodes: Node[];
  /** For an overload's signature, its implementation. */
  implementations: Map<Node, Node>;
}

function isSignature(node: Node): boolean {
  const inner = ('declaration' in node && node.declaration) || node;
  return inner.type === 'TSDeclareFunction' || inner.type === 'TSDeclareMethod';
}

export function findTargets(ast: File): Targets {
  const all: Node[] = [ast.program];
  const implementations = new Map<Node, Node>();
  for (const node of all) {
    const children = childrenOf(node);
    for (const child of children) all.push(child);
    let implementation: Node | undefined;
    for (const child of children.toReversed()) {
      if (!isSignature(child)) implementation = child;
      else if (implementation) implementations.set(child, implementation);
    }
  }
  const nodes = all.filter((node) => TARGET.test(node.type) && node.type !== 'BlockStatement');
  return { nodes: nodes.sort((a, b) => a.start! - b.start! || b.end! - a.end!), implementations };
}

/** The index of the first target that starts at or after `offset`. */
function firstFrom(nodes: Node[], offset: number): number {
  let [low, high] = [0, nodes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (nodes[middle]!.start! < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

const TRIVIA = /(?:[\s(]|\/\/.*|\/\*[^]*?\*\/)*/y;

export function targetOf(comment: Comment, code: string, { nodes, implementations }: Targets): Node | undefined {
  const lineStart = code.lastIndexOf('\n', comment.start!) + 1;
  TRIVIA.lastIndex = comment.end!;
  const gap = TRIVIA.exec(code)![0];
  const before = code.slice(lineStart, comment.start!).replace(/\/\*[^]*?\*\//g, '');
  const endsLine = gap.includes('\n') || comment.end! + gap.length === code.length;
  const next = firstFrom(nodes, comment.end!);
  let target: Node | undefined;
  if (before.trim() !== '' && endsLine) {
    const first = firstFrom(nodes, lineStart);
    target = first < next ? nodes[first] : nodes.find((node) => node.end! > lineStart && node.end! <= comment.start!);
  }
  if (!target && nodes[next] && nodes[next].start! <= comment.end! + gap.length) target = nodes[next];
  // Between a decorator and what it decorates.
  if (!target && /^\s*@/.test(code.slice(code.lastIndexOf('\n', lineStart - 2) + 1, lineStart))) {
    target = nodes.findLast((node) => node.start! < comment.start! && node.end! > comment.end!);
  }
  return target && (implementations.get(target) ?? target);
}

/** The function that a definition directly holds. */
export function functionOf(definition: Node): FunctionNode | undefined {
  let node: Node | null | undefined = definition;
  while (node && !isFunction(node)) {
    if (unwrap(node) !== node) node = unwrap(node);
    else if ('declaration' in node) node = node.declaration;
    else if (node.type === 'VariableDeclaration') node = node.declarations[0];
    else if (node.type === 'VariableDeclarator') node = node.init;
    else if (node.type === 'AssignmentExpression') node = node.right;
    else if (node.type === 'ExpressionStatement') node = node.expression;
    else if (node.type === 'ReturnStatement') node = node.argument;
    else if (node.type.endsWith('Property') && 'value' in node) node = node.value as Node | null;
    else return undefined;
  }
  return node ?? undefined;
}
