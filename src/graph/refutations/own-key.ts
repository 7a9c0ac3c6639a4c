/** A key that is not known seldom names the function that looks it up. */
import { Code, Flag, NONE, type Slot, WILDCARD } from '../../summary/ops.js';
import { isMethodCall } from '../cycles/edges.js';
import { outerMethod } from '../linked.js';
import { isThis, readOf } from '../text/receivers.js';
import { textsAt } from './lookups.js';
import type { Refutation } from './refutation.js';

/** `run(action, options) { this[action](options) }` would never end if it did, as it hands on no part of what it was given. */
export const choosesItself: Refutation = ({ edge, link }, { flow }) => {
  const { caller, callee, op, isWeak } = edge;
  if ((caller !== callee && outerMethod(caller) !== callee) || !link || !isMethodCall(edge)) return false;
  // `this.dispatch()` is not the entry `actions[INIT]` that makes the call.
  if (!(op.flags & Flag.Computed)) return isWeak && callee.name.endsWith(']');
  const { params, rest, reassigned, ops } = caller.summary;
  const isAsGiven = (slot: Slot): boolean =>
    slot === NONE ||
    (params.includes(slot) && !reassigned.includes(slot)) ||
    (rest !== NONE && ops.some(({ to, from }) => to === slot && from === rest));
  const keys = textsAt(flow, link.call.caller, op.key);
  return (
    keys.every((key) => key.includes(WILDCARD)) &&
    (isWeak || (caller === callee ? op.args.every(isAsGiven) : op.args.length === 0 && isThis(caller, op.from)))
  );
};

/** `this[setState]()`, where the symbol comes from a package that was not read, names one function and chooses none. */
export const hasConstantKey: Refutation = ({ edge: { caller, op }, link }, { flow }) => {
  if (op.key === NONE || textsAt(flow, link!.call.caller, op.key).length > 0) return false;
  const slot = readOf(caller, op.key)?.from ?? op.key;
  return caller.summary.ops.some(({ code, to }) => code === Code.Import && to === slot);
};
