import { checkDescent, DEFAULT_MAX_DEPTH, toArray, type Children, type Limits } from './descent.js';

/** Return it from `enter` to leave out the node's children. */
export const SKIP: unique symbol = /* @__PURE__ */ Symbol('skip');
/** Return it from `enter` or `leave` to end the walk. */
export const STOP: unique symbol = /* @__PURE__ */ Symbol('stop');

export interface Visitor<Node> extends Limits {
  /** Called before the node's children. `ancestors` starts at the root, and changes as the walk goes on. */
  enter?(node: Node, ancestors: readonly Node[]): unknown;
  /** Called after the node's children, also where they were skipped. */
  leave?(node: Node, ancestors: readonly Node[]): unknown;
}

/** Visits every node, depth first and left to right. Returns the node at which the visitor stopped, if it did. */
export function walk<Node>(
  root: Node,
  childrenOf: (node: Node) => Children<NoInfer<Node>>,
  visitor: Visitor<NoInfer<Node>>,
): Node | undefined {
  if (!visitor?.enter && !visitor?.leave) throw new TypeError('walk needs a visitor: { enter }, { leave } or both.');
  const { maxDepth = DEFAULT_MAX_DEPTH } = visitor;
  const path: Node[] = [];
  const frames = [{ children: [root] as readonly Node[], next: 0 }];
  for (;;) {
    const frame = frames.at(-1)!;
    if (frame.next < frame.children.length) {
      const node = frame.children[frame.next++]!;
      const signal = visitor.enter?.(node, path);
      if (signal === STOP) return node;
      const children = toArray(signal === SKIP ? undefined : childrenOf(node));
      if (children.length > 0) checkDescent(node, path, path.length, maxDepth);
      path.push(node);
      frames.push({ children, next: 0 });
    } else if (path.length > 0) {
      frames.pop();
      const node = path.pop()!;
      if (visitor.leave?.(node, path) === STOP) return node;
    } else {
      return undefined;
    }
  }
}
