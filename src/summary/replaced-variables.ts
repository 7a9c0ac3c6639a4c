/**
 * `function get() { get = pick(); return get(); }` calls what it has just assigned. Where every way to a call assigns to
 * the outer variable that it calls, or calls a method of, the call takes what this function assigns, and not what was there.
 */
import { groupBy } from '../model/group-by.js';
import { Code, isCall, NO_ARGS, NONE, type Op } from './ops.js';
import type { Assignment, Fork, Frame } from './scope.js';

/** By branch, from where on the variable has surely been assigned. */
function assignedFrom(assignments: Assignment[], forks: Fork[]): Map<number, number> {
  const from = new Map<number, number>();
  const note = (branch: number, end: number): unknown => from.set(branch, Math.min(end, from.get(branch) ?? end));
  for (const { branch, end } of assignments) note(branch, end);
  // An inner fork is met after the one round it.
  for (const { branch, end, ways } of forks.toReversed()) if (ways.every((way) => from.has(way))) note(branch, end);
  return from;
}

export function separateReplacedVariables(frame: Frame): void {
  const { ops } = frame.summary;
  const calls = groupBy(ops.filter(isCall), ({ from }) => from);
  for (const [variable, assignments] of groupBy(frame.assignments, (assignment) => assignment.variable)) {
    if (!calls.has(variable)) continue;
    const from = assignedFrom(assignments, frame.forks);
    const isLater = ({ start, branch }: Op): boolean =>
      start >= Math.min(from.get(-1) ?? Infinity, from.get(branch) ?? Infinity);
    const later = calls.get(variable)!.filter(isLater);
    if (later.length === 0) continue;
    const assigned = frame.newSlot();
    for (const op of ops) if (op.to === variable) op.to = assigned;
    const place = { ...later[0]!, value: NONE, key: NONE, name: '', index: 0, args: NO_ARGS, flags: 0 };
    ops.push({ ...place, code: Code.Move, to: variable, from: assigned });
    for (const call of later) call.from = assigned;
  }
}
