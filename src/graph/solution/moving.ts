/** Carries a solution over to modules that differ from those it was found for only in ways that the solver cannot see. */
import type { Op } from '../../summary/ops.js';
import type { Edge } from '../cycles/edges.js';
import type { LinkedFunction, LinkedModule } from '../linked.js';
import type { Solution } from './solution.js';

export function moveSolution(solution: Solution, successors: ReadonlyMap<LinkedModule, LinkedModule>): Solution {
  const move = ({ module, index }: LinkedFunction): LinkedFunction => successors.get(module)!.functions[index]!;
  const moveAll = (functions: readonly LinkedFunction[]): readonly LinkedFunction[] =>
    functions.length > 0 ? functions.map(move) : functions;
  const ops = new Map<Op, Op>();
  for (const [before, after] of successors) {
    if (before.summary === after.summary) continue;
    for (const fn of before.functions)
      for (const [at, op] of fn.summary.ops.entries()) ops.set(op, move(fn).summary.ops[at]!);
  }
  const moveOp = (op: Op): Op => ops.get(op) ?? op;
  const moveEdge = (edge: Edge): Edge => ({
    ...edge,
    caller: move(edge.caller),
    callee: move(edge.callee),
    op: moveOp(edge.op),
    handed: moveAll(edge.handed),
    named: moveAll(edge.named),
  });
  const { columns } = solution;
  return {
    modules: solution.modules.map((module) => successors.get(module)!),
    columns: { ...columns, functions: columns.functions.map(move), ops: columns.ops.map(moveOp) },
    suspects: solution.suspects.map(moveEdge),
    nearCycles: new Set([...solution.nearCycles].map(moveOp)),
    standIns: new Set([...solution.standIns].map(moveOp)),
    resolvedCalls: solution.resolvedCalls,
    overridden: new Set([...solution.overridden].map(move)),
    shortfalls: solution.shortfalls.map(({ fn, op, message }) => ({ fn: move(fn), op: moveOp(op), message })),
  };
}
