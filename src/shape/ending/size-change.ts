/** The size-change principle: a cycle ends if on every endless sequence of its calls some measure falls without end. */

/** A measure falls only where a step and the test that goes with it both recur. They may be on different calls. */
export const STEPS = 1;
export const BOUNDED = 2;
export const SLICES = 4;
export const NOT_EMPTY = 8;

/** The callee's measure `to` is no greater than the caller's measure `from`. */
export interface Arc {
  from: string;
  to: string;
  marks: number;
  /** The properties and outer variables whose values this rests on. */
  names: string[];
}

export interface Transition<Vertex> {
  caller: Vertex;
  callee: Vertex;
  arcs: Arc[];
}

/** Compositions of arcs. The closure can be exponential, and a real proof takes a few hundred. */
const BUDGET = 60_000;
const BUDGET_PER_CALL = 200;

const falls = (marks: number): boolean =>
  (marks & (STEPS | BOUNDED)) === (STEPS | BOUNDED) || (marks & (SLICES | NOT_EMPTY)) === (SLICES | NOT_EMPTY);

function compose(first: Arc[], second: Arc[]): Arc[] {
  const joined = new Map<string, Arc>();
  for (const { from, to: middle, marks } of first) {
    for (const next of second) {
      if (next.from !== middle) continue;
      const key = `${from}\n${next.to}`;
      joined.set(key, { from, to: next.to, marks: marks | next.marks | (joined.get(key)?.marks ?? 0), names: [] });
    }
  }
  return [...joined.values()];
}

const signatureOf = (arcs: Arc[]): string =>
  arcs
    .map(({ from, to, marks }) => `${from}\n${to}\n${marks}`)
    .sort()
    .join('\n');

/** Vertices that every loop passes through: the targets of the back edges of a depth-first search. */
function headsOf<Vertex>(outgoing: Map<Vertex, Transition<Vertex>[]>): Set<Vertex> {
  const heads = new Set<Vertex>();
  const isOpen = new Map<Vertex, boolean>();
  for (const start of outgoing.keys()) {
    if (isOpen.has(start)) continue;
    isOpen.set(start, true);
    const stack = [{ vertex: start, next: 0 }];
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const callee = outgoing.get(top.vertex)?.[top.next++]?.callee;
      if (callee === undefined) isOpen.set(stack.pop()!.vertex, false);
      else if (isOpen.get(callee)) heads.add(callee);
      else if (!isOpen.has(callee)) {
        isOpen.set(callee, true);
        stack.push({ vertex: callee, next: 0 });
      }
    }
  }
  return heads;
}

/** The measures that fall, at the vertices where that was shown; nothing if some way round has none, or past the budget. */
export function findDescent<Vertex>(outgoing: Map<Vertex, Transition<Vertex>[]>): Map<Vertex, Set<string>> | undefined {
  let budget = BUDGET;
  for (const transitions of outgoing.values()) budget += BUDGET_PER_CALL * transitions.length;
  const descent = new Map<Vertex, Set<string>>();
  // An endless sequence meets some head endlessly, so paths that start at the heads are enough.
  for (const head of headsOf(outgoing)) {
    const falling = new Set<string>();
    const seen = new Map<Vertex, Set<string>>();
    const paths = [...outgoing.get(head)!];
    for (const { callee, arcs } of paths) {
      const signature = signatureOf(arcs);
      const known = seen.get(callee) ?? new Set();
      if (known.has(signature)) continue;
      seen.set(callee, known.add(signature));
      if (callee === head && signatureOf(compose(arcs, arcs)) === signature) {
        const fallen = arcs.filter((arc) => arc.from === arc.to && falls(arc.marks));
        if (fallen.length === 0) return undefined;
        if (!fallen.some((arc) => falling.has(arc.from))) falling.add(fallen[0]!.from);
      }
      for (const next of outgoing.get(callee) ?? []) {
        // Loops through an earlier head are settled.
        if (descent.has(next.callee)) continue;
        const longer = compose(arcs, next.arcs);
        budget -= 1 + (arcs.length * next.arcs.length) / 16;
        if (longer.length === 0 || budget < 0) return undefined;
        paths.push({ caller: head, callee: next.callee, arcs: longer });
      }
    }
    descent.set(head, falling);
  }
  return descent;
}
