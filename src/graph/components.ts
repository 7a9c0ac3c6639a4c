/** Strongly connected components. */
export interface Arc {
  from: number;
  to: number;
}

/**
 * By node, the number of its component. One that another leads to has a lower number. The nodes are those below
 * `count`, and an arc has its ends at one index of the two lists. Tarjan's search, with its own stack.
 */
export function componentsOf(tails: Int32Array, heads: Int32Array, count: number): Int32Array {
  const first = new Int32Array(count).fill(-1);
  const next = new Int32Array(tails.length);
  for (let arc = tails.length - 1; arc >= 0; arc--) {
    next[arc] = first[tails[arc]!]!;
    first[tails[arc]!] = arc;
  }
  const order = new Int32Array(count);
  const low = new Int32Array(count);
  const component = new Int32Array(count).fill(-1);
  const open: number[] = [];
  const path: number[] = [];
  let [visited, found] = [0, 0];
  for (let root = 0; root < count; root++) {
    if (order[root] === 0) path.push(root);
    while (path.length > 0) {
      const node = path[path.length - 1]!;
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
      if (low[node] !== order[node]) continue;
      while (component[node]! < 0) component[open.pop()!] = found;
      found++;
    }
  }
  return component;
}

/** By arc, the number of the component that it lies within, or -1. Nodes may have any numbers. */
function componentsOfArcs(arcs: readonly Arc[]): Int32Array {
  const numbers = new Map<number, number>();
  const numberOf = (node: number): number => numbers.get(node) ?? numbers.set(node, numbers.size).size - 1;
  const tails = new Int32Array(arcs.length);
  const heads = new Int32Array(arcs.length);
  for (let arc = 0; arc < arcs.length; arc++) {
    tails[arc] = numberOf(arcs[arc]!.from);
    heads[arc] = numberOf(arcs[arc]!.to);
  }
  const component = componentsOf(tails, heads, numbers.size);
  return tails.map((tail, arc) => (component[tail] === component[heads[arc]!] ? component[tail]! : -1));
}

/** The arcs that lie on a cycle, in their order. */
export function onCycles<A extends Arc>(arcs: readonly A[]): A[] {
  const within = componentsOfArcs(arcs);
  return arcs.filter((_, arc) => within[arc]! >= 0);
}

/** The same, by component. */
export function cyclesAmong<A extends Arc>(arcs: readonly A[]): A[][] {
  const within = componentsOfArcs(arcs);
  const cycles = new Map<number, A[]>();
  for (let arc = 0; arc < arcs.length; arc++) {
    const own = within[arc]!;
    if (own >= 0 && !cycles.get(own)?.push(arcs[arc]!)) cycles.set(own, [arcs[arc]!]);
  }
  return [...cycles.values()];
}
