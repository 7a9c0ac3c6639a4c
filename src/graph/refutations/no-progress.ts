/** A function that calls itself has less to do each time: a part of its receiver, or of its arguments. */
import { Code, NONE, type Slot, THIS } from '../../summary/ops.js';
import { type Edge, isMethodCall } from '../cycles/edges.js';
import type { LinkedFunction } from '../linked.js';
import { isThis, writerOf } from '../text/receivers.js';
import type { Refutation } from './refutation.js';

/** Nothing that the call hands on is a part of what the caller was given. */
export function handsOnAsGiven({ caller, callee, op }: Edge): boolean {
  if (caller !== callee) return op.args.length === 0 && isThis(caller, op.from);
  const { params, rest, reassigned, ops } = caller.summary;
  const isSpread = (slot: Slot): boolean => rest !== NONE && ops.some(({ to, from }) => to === slot && from === rest);
  return op.args.every(
    (slot) => slot === NONE || slot === THIS || (params.includes(slot) && !reassigned.includes(slot)) || isSpread(slot),
  );
}

/** These slots, and all that their values are read from or chosen by. */
function sourcesOf({ summary }: LinkedFunction, slots: Slot[]): Set<Slot> {
  const sources = new Set(slots);
  for (const slot of sources)
    for (const { to, from, key, args } of slot === NONE ? [] : summary.ops)
      if (to === slot) for (const source of [from, key, ...args]) sources.add(source);
  return sources;
}

/** What the last lookup on the way to the slot is asked for: `field` in `this.typeOf(field)`. */
function keysOf(fn: LinkedFunction, slot: Slot): Slot[] {
  const source = writerOf(fn, slot);
  return source?.code === Code.Invoke || source?.code === Code.Load ? [source.key, ...source.args] : [];
}

/**
 * `parse(field) { return this.typeOf(field).parse(field) }` picks a handler by its argument, and `start() { for (const
 * plugin of PLUGINS) plugin.start() }` goes through the same list each time. Either would pick itself again for ever.
 */
export const picksTheSameAgain: Refutation = ({ edge }) => {
  const { caller, callee, op } = edge;
  if (caller !== callee || !isMethodCall(edge) || op.from === THIS || !handsOnAsGiven(edge)) return false;
  const keys = sourcesOf(caller, keysOf(caller, op.from));
  if (op.args.some((slot) => slot !== NONE && slot !== THIS && keys.has(slot))) return true;
  const sources = sourcesOf(caller, [op.from]);
  const { params, rest, argumentsObject, captures, ops } = caller.summary;
  const differing = [
    THIS,
    rest,
    argumentsObject,
    ...params,
    ...captures.flatMap(({ slot, owner }) => (owner > 0 ? slot : [])),
  ];
  const isFilledHere = ops.some(({ code, to }) => (code === Code.Array || code === Code.New) && sources.has(to));
  return !isFilledHere && !differing.some((slot) => slot !== NONE && sources.has(slot));
};
