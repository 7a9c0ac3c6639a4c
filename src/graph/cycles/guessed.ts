/** Cycles that close through a guess. Guesses are not piled up: a cycle that needs two is false more often than not. */
import { groupBy } from '../../model/group-by.js';
import { Flag } from '../../summary/ops.js';
import { cyclesAmong } from '../components.js';
import { LIMITS } from '../limits.js';
import { outerMethod, UNREAD } from '../linked.js';
import { mentionsList } from '../text/iterating.js';
import { type Edge, isNameless } from './edges.js';

/** That an unread `each` or a framework runs a callback is hardly in doubt, and nor is the one method that a call can mean. */
function isOpenGuess({ guess, isOnlyMethod, isWeak, form, via, op }: Edge): boolean {
  if (guess === '' || isOnlyMethod) return false;
  return isWeak || !(op.flags & Flag.Implied || (form === 'callback' && mentionsList(via)));
}

/** `pipe(value, alt(() => chain(() => again())))`: callbacks that are written in each other are one guess. */
const isPipeline = (cycle: Edge[]): boolean =>
  cycle.every((edge) => !isOpenGuess(edge) || (edge.form === 'callback' && edge.callee.parent === edge.caller)) &&
  new Set(cycle.map(({ caller }) => outerMethod(caller))).size === 1;

function reach(starts: number[], arcs: Map<number, Edge[]>, end: 'from' | 'to', within?: Set<number>): Set<number> {
  const reached = new Set(starts);
  for (const node of reached) {
    for (const edge of arcs.get(node) ?? []) if (!within || within.has(edge[end])) reached.add(edge[end]);
  }
  return reached;
}

/** Nothing, not even its name, says that the unread function runs what it is handed. */
const isBlindGuess = (edge: Edge): boolean =>
  edge.guess.endsWith(UNREAD) && edge.caller === edge.callee && isOpenGuess(edge);

/** With no way out, a guessed cycle would be a crash that someone would have noticed. A function that each object
 * has its own of is the exception: some object has another. */
function hasWayOut(edges: Edge[]): boolean {
  return edges.some(
    (edge) =>
      edge.op.flags & Flag.Conditional || edge.dependsOnObject || (edge.form === 'callback' && !isBlindGuess(edge)),
  );
}

/** A nameless call of a weak value may reach many functions, and a long enough way leads back from one of them. */
function withoutFarGuesses(edges: Edge[]): Edge[] {
  const leaving = groupBy(edges, (edge) => edge.from);
  const far = new Set<Edge>();
  for (const [start, guesses] of groupBy(
    edges.filter((edge) => edge.isWeak && isNameless(edge)),
    (edge) => edge.to,
  )) {
    const distances = new Map([[start, 1]]);
    for (const [node, distance] of distances) {
      if (distance >= LIMITS.guessedCycle) break;
      for (const { to } of leaving.get(node) ?? []) if (!distances.has(to)) distances.set(to, distance + 1);
    }
    for (const edge of guesses) if (!distances.has(edge.from)) far.add(edge);
  }
  return edges.filter((edge) => !far.has(edge));
}

export function guessedCycles(edges: Edge[]): Edge[][] {
  const cycles: Edge[][] = [];
  for (const component of cyclesAmong(withoutFarGuesses(edges))) {
    const guesses = groupBy(component.filter(isOpenGuess), (edge) => edge.op);
    if (!component.some((edge) => edge.guess)) continue;
    if (guesses.size <= 1 || isPipeline(component)) {
      cycles.push(component);
      continue;
    }
    const sure = component.filter((edge) => !isOpenGuess(edge));
    for (const cycle of cyclesAmong(sure)) if (cycle.some((edge) => edge.guess)) cycles.push(cycle);
    const [leaving, entering] = [groupBy(sure, (edge) => edge.from), groupBy(sure, (edge) => edge.to)];
    for (const guessed of guesses.values()) {
      const behind = reach(
        guessed.map((edge) => edge.from),
        entering,
        'from',
      );
      const between = reach(
        guessed.map((edge) => edge.to).filter((node) => behind.has(node)),
        leaving,
        'to',
        behind,
      );
      const inside = [...between].flatMap((node) => leaving.get(node) ?? []).filter((edge) => between.has(edge.to));
      for (const cycle of cyclesAmong([...guessed, ...inside]))
        if (cycle.some((edge) => edge.guess)) cycles.push(cycle);
    }
  }
  return cycles.filter(hasWayOut);
}
