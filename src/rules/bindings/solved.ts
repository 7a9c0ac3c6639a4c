/** All that the rule on early reads asks of the solver. No other file of this folder knows how that works. */
import { runsSurely } from '../../graph/builtins/table.js';
import type { CallGraph } from '../../graph/call-graph.js';
import type { Edge } from '../../graph/cycles/edges.js';
import type { LinkedFunction, LinkedModule } from '../../graph/linked.js';
import type { SolvedContext } from '../../graph/solution/edge-table.js';
import { Origin, originOf } from '../../graph/text/origins.js';
import { groupBy } from '../../model/group-by.js';
import { Code, Flag, type Op } from '../../summary/ops.js';
import type { Variable } from '../../summary/summary.js';

/** A function in one context. */
export type Run = SolvedContext;

/** A call that reaches this callee, at once, whenever the code gets to it. An error may rest on no other. */
export interface SureCall {
  op: Op;
  caller: Run;
  callee: Run;
  edge(): Edge;
}

export const runsOf = (graph: CallGraph, fn: LinkedFunction): readonly Run[] => graph.contextsOf(fn);

/** Whether `inner` sees the variables of that very run of `owner`. */
export function isNestedIn({ table }: CallGraph, inner: Run, owner: Run): boolean {
  let outer = inner.environment;
  while (outer >= 0 && outer !== owner.id) outer = table.environmentOf(outer);
  return outer >= 0;
}

function isSure(graph: CallGraph, caller: Run, { op, form, via, callee, isExact }: Edge): boolean {
  if (!isExact || callee.summary.generator) return false;
  if (form === 'jsx' || op.flags & Flag.InTry) return false;
  if (op.flags & Flag.Implied) return true;
  if (form === 'callback') return runsSurely(via);
  if (op.code === Code.Invoke && op.flags & Flag.Computed) return false;
  if (op.code !== Code.Call || op.flags & Flag.Fixed) return true;
  // What an array's callback is handed comes from a collection, which may still be empty.
  const origin = originOf(caller.fn, op.from);
  return (origin & Origin.Fetched) === 0 && (origin & (Origin.Parameter | Origin.Nested)) !== 0 && !caller.isCallback;
}

/** In the order that they are made. */
export function sureCallsOf(graph: CallGraph, caller: Run): SureCall[] {
  const { table } = graph;
  const isSameClosure = (one: Edge, other: Edge): boolean =>
    one.callee === other.callee && table.environmentOf(one.to) === table.environmentOf(other.to);
  const edges = caller.edges.filter(({ deferred }) => !deferred);
  return [...groupBy(edges, ({ op }) => op).values()]
    .filter((same) => same.every((edge) => isSameClosure(edge, same[0]!)) && isSure(graph, caller, same[0]!))
    .map(([edge]): SureCall => ({ op: edge!.op, caller, callee: table.context(edge!.to), edge: () => edge! }))
    .sort((a, b) => a.op.end - b.op.end);
}

/** The module that declares what is imported, and the variable if it has no value at first. */
export function importedVariable(
  graph: CallGraph,
  module: LinkedModule,
  request: number,
  name: string,
): [LinkedModule, Variable | undefined] {
  const origin = graph.exports.originOf(module, request, name);
  return 'local' in origin
    ? [origin.module, origin.module.summary.variables[origin.local.variable]]
    : [module, undefined];
}

/** The one function that a call as written can reach, if there is just one. */
export function onlyCalleeOf(graph: CallGraph, caller: LinkedFunction, op: Op): LinkedFunction | undefined {
  const call = graph.program.callsOf(caller).find(({ start, end }) => start === op.start && end === op.end);
  const isPlain = call?.exclusive && !call.guessed && !call.deferred && (call.form === 'call' || call.form === 'new');
  return isPlain ? (call.callee as LinkedFunction) : undefined;
}
