/* oxlint-disable typescript/no-explicit-any -- see `Folded` */
import { checkDescent, DEFAULT_MAX_DEPTH, toArray, type Children, type Limits } from './descent.js';

/**
 * TypeScript cannot infer a callback's parameter from what the callback returns. So where nothing states the type of the
 * children's results, they are `any`, and the whole takes the type that the step returns.
 */
export type Folded<Result, Returned> = 0 extends 1 & Result ? Returned : Result;

/** A node whose children are being folded. */
interface Frame<Node, Result> {
  parent: Frame<Node, Result> | undefined;
  children: readonly Node[];
  results: Result[];
  next: number;
}

/**
 * Computes a result for each node from the results of its children, leaves first and left to right.
 *
 * @example
 * const size = fold(tree, (node) => node.kids, (_, sizes: number[]) => sizes.reduce((a, b) => a + b, 1));
 */
export function fold<Node, Result = any, Returned extends Result = Result>(
  root: Node,
  childrenOf: (node: Node) => Children<NoInfer<Node>>,
  step: (node: Node, results: Result[]) => Returned,
  limits?: Limits,
): Folded<Result, Returned>;
export function fold<Node, Result>(
  root: Node,
  childrenOf: (node: Node) => Children<Node>,
  step: (node: Node, results: Result[]) => Result,
  { maxDepth = DEFAULT_MAX_DEPTH }: Limits = {},
): Result {
  const path: Node[] = [];
  let depth = 0;
  // The innermost frame is held in variables, which is much faster than in an object.
  let parent: Frame<Node, Result> | undefined;
  let children: readonly Node[] = [root];
  let results: Result[] = [];
  let next = 0;
  for (;;) {
    if (next < children.length) {
      const node = children[next]!;
      const below = toArray(childrenOf(node));
      if (below.length === 0) {
        results[next++] = step(node, []);
        continue;
      }
      checkDescent(node, path, depth, maxDepth);
      path[depth++] = node;
      parent = { parent, children, results, next };
      children = below;
      results = new Array<Result>(below.length);
      next = 0;
    } else if (parent) {
      const result = step(path[--depth]!, results);
      ({ children, results, next, parent } = parent);
      results[next++] = result;
    } else {
      return results[0]!;
    }
  }
}

/**
 * A `fold` that visits a node once, however many parents share it. Nodes are the same when their `key` is:
 * by default, the node itself.
 */
export function foldShared<Node, Result = any, Returned extends Result = Result>(
  root: Node,
  childrenOf: (node: Node) => Children<NoInfer<Node>>,
  step: (node: Node, results: Result[]) => Returned,
  options?: Limits & { key?: (node: Node) => unknown },
): Folded<Result, Returned>;
export function foldShared<Node, Result>(
  root: Node,
  childrenOf: (node: Node) => Children<Node>,
  step: (node: Node, results: Result[]) => Result,
  options: Limits & { key?: (node: Node) => unknown } = {},
): Result {
  const { key = (node: Node): unknown => node } = options;
  const known = new Map<unknown, Result>();
  const stepOnce = (node: Node, results: Result[]): Result => {
    const id = key(node);
    if (!known.has(id)) known.set(id, step(node, results));
    return known.get(id)!;
  };
  return fold(root, (node) => (known.has(key(node)) ? undefined : childrenOf(node)), stepOnce, options) as Result;
}

/** A `fold` whose callbacks may return promises. It waits for each, so they run one at a time and in `fold`'s order. */
export function foldAsync<Node, Result = any, Returned extends Result = Result>(
  root: Node,
  childrenOf: (node: Node) => Children<NoInfer<Node>> | PromiseLike<Children<NoInfer<Node>>>,
  step: (node: Node, results: Result[]) => Returned | PromiseLike<Returned>,
  limits?: Limits,
): Promise<Folded<Result, Returned>>;
export async function foldAsync<Node, Result>(
  root: Node,
  childrenOf: (node: Node) => Children<Node> | PromiseLike<Children<Node>>,
  step: (node: Node, results: Result[]) => Result | PromiseLike<Result>,
  { maxDepth = DEFAULT_MAX_DEPTH }: Limits = {},
): Promise<Result> {
  const path: Node[] = [];
  let frame: Frame<Node, Result> = { parent: undefined, children: [root], results: [], next: 0 };
  for (;;) {
    if (frame.next < frame.children.length) {
      const node = frame.children[frame.next++]!;
      const children = toArray(await childrenOf(node));
      if (children.length > 0) checkDescent(node, path, path.length, maxDepth);
      path.push(node);
      frame = { parent: frame, children, results: [], next: 0 };
    } else if (frame.parent) {
      frame.parent.results.push(await step(path.pop()!, frame.results));
      frame = frame.parent;
    } else {
      return frame.results[0]!;
    }
  }
}
