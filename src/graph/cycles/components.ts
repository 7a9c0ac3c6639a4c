import { groupBy } from '../../model/group-by.js';

export interface Arc {
  from: number;
  to: number;
}

/** Numbers the nodes from 0, and lists the arcs that leave each. */
function adjacency(arcs: readonly Arc[]): {
  tails: Int32Array;
  heads: Int32Array;
  first: Int32Array;
  next: Int32Array;
} {
  const numbers = new Map<number, number>();
  const numberOf = (node: number): number => numbers.get(node) ?? numbers.set(node, numbers.size).size - 1;
  const tails = Int32Array.from(arcs, (arc) => numberOf(arc.from));
  const heads = Int32Array.from(arcs, (arc) => numberOf(arc.to));
  const first = new Int32Array(numbers.size).fill(-1);
  const next = new Int32Array(arcs.length);
  for (let arc = arcs.length - 1; arc >= 0; arc--) {
    next[arc] = first[tails[arc]!]!;
    first[tails[arc]!] = arc;
  }
  return { tails, heads, first, next };
}

/** The arcs that lie on a cycle, by strongly connected component. Tarjan's search, with its own stack. */
export function cyclesAmong<A extends Arc>(arcs: readonly A[]): A[][] {
  const { tails, heads, first, next } = adjacency(arcs);
  const order = new Int32Array(first.length);
  const low = new Int32Array(first.length);
  const component = new Int32Array(first.length).fill(-1);
  const open: number[] = [];
  let visited = 0;
  for (let root = 0; root < first.length; root++) {
    const path = order[root] === 0 ? [root] : [];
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
  const inside = arcs.map((_, arc) => arc).filter((arc) => component[tails[arc]!] === component[heads[arc]!]);
  return [...groupBy(inside, (arc) => component[tails[arc]!]).values()].map((group) => group.map((arc) => arcs[arc]!));
}
