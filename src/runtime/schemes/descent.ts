/** What lies directly under a node. A leaf may answer with nothing. */
export type Children<Node> = Iterable<Node> | null | undefined;

export interface Limits {
  /** How many levels may be open at once: 3,000,000 unless given. One more is a `RangeError`. */
  maxDepth?: number;
}

/** Deep enough for real data, and reached well before the default heap is full. */
export const DEFAULT_MAX_DEPTH = 3_000_000;

const NONE: readonly never[] = [];

export function toArray<Node>(children: Children<Node>): readonly Node[] {
  if (Array.isArray(children)) return children;
  return children === undefined || children === null ? NONE : [...children];
}

export function tooDeep(maxDepth: number): RangeError {
  return new RangeError(
    `More than ${maxDepth} levels deep: the data is cyclic or endless, or needs a larger maxDepth.`,
  );
}

/**
 * Throws unless the children of `node` may be entered. `path` holds its `depth` ancestors, the root first.
 *
 * A descent into cyclic data repeats itself, so comparing with one ancestor, at the last power of two, finds the cycle
 * within three rounds (Brent's method). That costs far less than a set of all the ancestors.
 */
export function checkDescent<Node>(node: Node, path: readonly Node[], depth: number, maxDepth: number): void {
  if (depth > 0 && path[(1 << (31 - Math.clz32(depth))) - 1] === node) {
    const first = path.indexOf(node);
    const next = path.indexOf(node, first + 1);
    const length = (next > 0 && next < depth ? next : depth) - first;
    throw new RangeError(`Cyclic data: a node is its own descendant, ${length} level${length > 1 ? 's' : ''} down.`);
  }
  if (depth + 2 > maxDepth) throw tooDeep(maxDepth);
}
