export interface Arc {
  from: number;
  to: number;
}

interface Adjacency {
  /** By arc, its two nodes and the next arc that leaves the same one. */
  tails: Int32Array;
  heads: Int32Array;
  next: Int32Array;
  /** By node, the first arc that leaves it, or -1. */
  first: Int32Array;
}

/** Numbers the nodes from 0, and lists the arcs that leave each. */
function adjacency(arcs: readonly Arc[]): Adjacency {
  const numbers = new Map<number, number>();
  const numberOf = (node: number): number => numbers.get(node) ?? numbers.set(node, numbers.size).size - 1;
  const tails = new Int32Array(arcs.length);
  const heads = new Int32Array(arcs.length);
  for (let arc = 0; arc < arcs.length; arc++) tails[arc] = numberOf(arcs[arc]!.from);
  for (let arc = 0; arc < arcs.length; arc++) heads[arc] = numberOf(arcs[arc]!.to);
  const first = new Int32Array(numbers.size).fill(-1);
  const next = new Int32Array(arcs.length);
  for (let arc = arcs.length - 1; arc >= 0; arc--) {
    next[arc] = first[tails[arc]!]!;
    first[tails[arc]!] = arc;
  }
  return { tails, heads, first, next };
}

/** By node, the root of its strongly connected component. Tarjan's search, with its own stack. */
function componentsOf({ heads, first, next }: Adjacency): Int32Array {
  const order = new Int32Array(first.length);
  const low = new Int32Array(first.length);
  const component = new Int32Array(first.length).fill(-1);
  const open: number[] = [];
  const path: number[] = [];
  let visited = 0;
  for (let root = 0; root < first.length; root++) {
    if (order[root] === 0) path.push(root);
    while (path.length > 0) {
      const node = path.at(-1)!;
      if (order[node] === 0) {
        order[node] = low[node] = ++visited;
        open.push(node);
      }
      const arc = first[node]!;
      if (arc >= 0) {
        const head = heads[arc]!;
        if (order[head] === 0) path.push(head);
        else {
          if (component[head]! < 0) low[node] = Math.min(low[node]!, low[head]!);
          first[node] = next[arc]!;
        }
        continue;
      }
      path.pop();
      if (low[node] === order[node]) while (component[node]! < 0) component[open.pop()!] = node;
    }
  }
  return component;
}

/** The arcs that lie on a cycle, by strongly connected component. */
export function cyclesAmong<A extends Arc>(arcs: readonly A[]): A[][] {
  const graph = adjacency(arcs);
  const component = componentsOf(graph);
  const cycles = new Map<number, A[]>();
  for (let arc = 0; arc < arcs.length; arc++) {
    const root = component[graph.tails[arc]!]!;
    if (root === component[graph.heads[arc]!] && !cycles.get(root)?.push(arcs[arc]!)) cycles.set(root, [arcs[arc]!]);
  }
  return [...cycles.values()];
}
