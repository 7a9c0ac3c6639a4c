/**
 * A function that is handed to a callee which the solver did not follow it into: one whose contexts were merged, or a
 * method of an unknown receiver. If such a callee looks like one that runs its argument, that is taken as a guess.
 */
import { Code, NONE, type Op } from '../../summary/ops.js';
import { WEAK } from '../flow/things.js';
import type { Instance } from '../flow/instances.js';
import type { Machine } from '../flow/machine.js';
import { planOf } from '../plans.js';
import type { Routine } from '../units.js';

/** It calls that parameter, itself or in a callback, and keeps it nowhere. */
export function mayRunArgument(routine: Routine, position: number): boolean {
  const { summary, unit, index } = routine;
  const slot = summary.params[position] ?? NONE;
  if (slot === NONE || summary.async || planOf(routine).isFactory) return false;
  if (
    summary.ops.some(
      (op) =>
        op.value === slot || (op.args.includes(slot) && op.code === Code.Invoke && /^(push|add|set|on)/.test(op.name)),
    )
  )
    return false;
  const calls = (ops: Op[], callee: number): boolean =>
    ops.some(
      (op) =>
        op.from === callee && (op.code === Code.Call || (op.code === Code.Invoke && /^(call|apply)$/.test(op.name))),
    );
  if (
    calls(summary.ops, slot) ||
    summary.ops.some((op) => op.args.includes(slot) && /each|iterate|visit|walk|map/i.test(op.name))
  )
    return true;
  return summary.ops.some((op) => {
    const taker = op.code === Code.Closure ? summary.ops.find((other) => other.args.includes(op.to)) : undefined;
    const inner =
      taker && /each|iterate|visit|walk|map/i.test(taker.name) ? unit.routines[op.index]!.summary : undefined;
    return inner?.captures.some(
      (capture) => capture.owner === index && capture.ownerSlot === slot && calls(inner.ops, capture.slot),
    );
  });
}

/** The contexts of the user's functions among the arguments that one of the callees may run. */
export function handedTo(machine: Machine, caller: Instance, op: Op, runs: (position: number) => boolean): Instance[] {
  return op.args.flatMap((slot, position) => {
    const closures = (caller.cells[slot]?.values ?? [])
      .filter((value) => !(value & WEAK))
      .map((value) => machine.thingOf(value));
    const own = closures.filter(({ routine }) => routine?.unit.isOwn);
    return own.length > 0 && runs(position)
      ? own.flatMap(({ instances }) => [...(instances?.values() ?? [])].slice(0, 2))
      : [];
  });
}
