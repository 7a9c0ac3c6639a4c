/** Runs the modules of each import cycle in the order that ES modules are evaluated in. */
import type { CallGraph } from '../../graph/call-graph.js';
import { cyclesAmong } from '../../graph/cycles/components.js';
import type { Edge } from '../../graph/cycles/edges.js';
import { type Routine, Unit } from '../../graph/units.js';
import { Flag } from '../../summary/ops.js';
import type { Read, Request, Variable } from '../../summary/summary.js';
import { type EarlyUse, isPending } from './early-use.js';
import { sureLinksOf, SureWalk } from './sure-calls.js';

const REACH = 50_000;
const MOST_ORDERS = 200;

function importsOf(unit: Unit): [Unit, Request][] {
  return unit.summary.requests.flatMap((request, index): [Unit, Request][] => {
    const target = unit.targets[index];
    return request.kind === 'import' && target instanceof Unit && target.isOwn && target.summary.isEsm
      ? [[target, request]]
      : [];
  });
}

interface Evaluation {
  /** As they are entered, and as they run. */
  entered: Set<Unit>;
  order: Unit[];
  /** By module, the first import that leads back to one that is still waiting. */
  closers: Map<Unit, Request>;
}

function evaluate(first: Unit, among?: ReadonlySet<Unit>): Evaluation {
  const evaluation: Evaluation = { entered: new Set([first]), order: [], closers: new Map() };
  const done = new Set<Unit>();
  const path: [Unit, [Unit, Request][]][] = [[first, importsOf(first).reverse()]];
  while (path.length > 0) {
    const [unit, imports] = path.at(-1)!;
    const [target, request] = imports.pop() ?? [];
    if (!target) {
      evaluation.order.push(unit);
      done.add(path.pop()![0]);
    } else if (evaluation.entered.has(target)) {
      if (!done.has(target) && !evaluation.closers.has(unit)) evaluation.closers.set(unit, request!);
    } else if (!among || among.has(target)) {
      evaluation.entered.add(target);
      path.push([target, importsOf(target).reverse()]);
    }
  }
  return evaluation;
}

function variableOf(graph: CallGraph, { unit }: Routine, read: Read): [Unit, Variable | undefined] {
  if (read.request < 0) return [unit, unit.summary.variables[read.variable]];
  const origin = graph.machine.exports.originOf(unit, read.request, read.name);
  return 'local' in origin ? [origin.unit, origin.unit.summary.variables[origin.local.variable]] : [unit, undefined];
}

/** Only a module on an import cycle can run before one that it reads from. */
function simulate(
  graph: CallGraph,
  { order, closers, entered }: Evaluation,
  cycleOf: ReadonlyMap<Unit, ReadonlySet<Unit>>,
): EarlyUse[] {
  const waiting = new Set(order);
  const walk = new SureWalk(graph, REACH);
  const uses: EarlyUse[] = [];
  for (const running of order) {
    const cycle = cycleOf.get(running);
    if (!cycle) {
      waiting.delete(running);
      continue;
    }
    const check = (routine: Routine, offset: number | undefined, calls: () => Edge[]): void => {
      for (const read of routine.summary.reads) {
        const [home, variable] = variableOf(graph, routine, read);
        if (!variable || variable.owner !== 0 || variable.kind === 'var' || !waiting.has(home)) continue;
        if (home === running && !isPending(variable, offset ?? read.start)) continue;
        const closer = closers.has(running) ? running : [...closers.keys()].find((unit) => cycle.has(unit))!;
        const [first, request] = [[...entered].find((unit) => cycle.has(unit))!, closers.get(closer)!];
        uses.push({ reader: routine.unit, read, home, variable, calls: calls(), order: { first, closer, request } });
      }
    };
    const top = graph.machine.topLevels.get(running)!;
    check(top.routine, undefined, () => []);
    for (const link of sureLinksOf(graph, top)) {
      if (link.call.op.flags & Flag.Conditional) continue;
      for (const instance of walk.from(link)) check(instance.routine, link.call.op.start, () => walk.callsTo(instance));
    }
    waiting.delete(running);
  }
  return uses;
}

/** With no entry known, a cycle is at fault only if it fails whichever module is loaded first. */
function inEveryOrder(graph: CallGraph, cycle: ReadonlySet<Unit>): EarlyUse[] {
  // Too many orders to try them all, and so no proof.
  if (cycle.size > MOST_ORDERS) return [];
  const cycleOf = new Map([...cycle].map((unit) => [unit, cycle]));
  let example: EarlyUse[] | undefined;
  for (const first of cycle) {
    const uses = simulate(graph, evaluate(first, cycle), cycleOf);
    if (uses.length === 0) return [];
    example ??= uses;
  }
  return example ?? [];
}

export function readsAcrossImports(graph: CallGraph, units: Unit[], entries: Unit[]): EarlyUse[] {
  const numbers = new Map(units.map((unit, index) => [unit, index]));
  const arcs = units.flatMap((unit, from) => importsOf(unit).map(([target]) => ({ from, to: numbers.get(target)! })));
  const cycles = cyclesAmong(arcs).map((cycle) => new Set(cycle.map(({ from }) => units[from]!)));
  if (cycles.length === 0) return [];
  const cycleOf = new Map(cycles.flatMap((cycle) => [...cycle].map((unit) => [unit, cycle] as const)));
  const unreached = new Set(cycles);
  const uses = entries.flatMap((entry) => {
    const evaluation = evaluate(entry);
    for (const unit of evaluation.order) unreached.delete(cycleOf.get(unit)!);
    return simulate(graph, evaluation, cycleOf);
  });
  return [...uses, ...[...unreached].flatMap((cycle) => inEveryOrder(graph, cycle))];
}
