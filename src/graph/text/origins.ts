/** Where, in a function's own text, the value in each slot comes from. */
import { groupBy } from '../../model/group-by.js';
import { Code, Flag, NONE, type Op, THIS } from '../../summary/ops.js';
import { methodNamed } from '../builtins/paths.js';
import type { LinkedFunction } from '../linked.js';
import { slotOf } from './receivers.js';
import { zeroes } from './zeroes.js';

export const enum Origin {
  /** A parameter of the function or of one round it: whole, destructured, or an element of it. */
  Parameter = 1,
  /** A part of a parameter or of `this`. */
  Derived = 2,
  /** Read from an object, or returned by a call. */
  Fetched = 4,
  /** Kept by `this`, or by the function that made this one. */
  Kept = 8,
  /** An element of a list that is kept so: one of a signal's listeners. */
  Listener = 16,
  /** A function that is written inside this one. */
  Nested = 32,
}

function carried(op: Op, origin: number): number {
  const part = Origin.Fetched | (origin & (Origin.Derived | Origin.Kept));
  const element = part | (origin & Origin.Parameter) | (origin & Origin.Kept ? Origin.Listener : 0);
  switch (op.code) {
    case Code.Move:
    case Code.Save:
    case Code.Patch:
    case Code.Await:
      return origin;
    case Code.Iterate:
      return element;
    case Code.Load:
      if (op.flags & Flag.Pattern) return part | (origin & (Origin.Parameter | Origin.Listener));
      return (op.flags & Flag.Computed && op.flags & Flag.InLoop) || op.name === '0'
        ? element
        : part | (origin & Origin.Listener);
    case Code.Invoke:
      if (op.name === 'bind') return origin;
      return methodNamed(op.name) ? part | (origin & Origin.Parameter) : part;
    case Code.Call:
      return Origin.Fetched;
    default:
      return 0;
  }
}

const known = new WeakMap<LinkedFunction, Uint8Array>();

/** In `list.forEach((item) => …)`, the parameter is an element of the list, wherever that comes from. */
function filledByBuiltin(fn: LinkedFunction): number | undefined {
  const { parent, summary } = fn;
  if (!summary.anonymous || !parent?.parent) return undefined;
  const slot = slotOf(fn)!;
  const taker = parent.summary.ops.find(
    (op) => op.code === Code.Invoke && op.args[0] === slot && methodNamed(op.name)?.startsWith('Array'),
  );
  if (!taker) return undefined;
  const list = known.get(parent)![taker.from] ?? 0;
  return Origin.Fetched | (list & Origin.Parameter) | (list & Origin.Kept ? Origin.Listener : 0);
}

function compute(fn: LinkedFunction): Uint8Array {
  const { summary, module } = fn;
  const origins = zeroes(summary.slots);
  origins[THIS] = Origin.Derived | Origin.Kept;
  for (const slot of [...summary.params, ...summary.declaredParams, summary.argumentsObject]) {
    if (slot !== NONE) origins[slot] = Origin.Parameter | Origin.Derived;
  }
  for (const { slot, owner, ownerSlot } of summary.captures) {
    if (owner > 0) origins[slot] = (known.get(module.functions[owner]!)![ownerSlot]! & ~Origin.Nested) | Origin.Kept;
  }
  for (const op of summary.ops) if (op.code === Code.Closure) origins[op.to]! |= Origin.Nested;
  const filled = filledByBuiltin(fn);
  if (filled !== undefined) for (const slot of summary.declaredParams) origins[slot] = filled | Origin.Derived;
  const uses = groupBy(summary.ops, (op) => op.from);
  const spreads = summary.ops.filter(
    (op) => op.code === Code.Store && op.flags & Flag.Define && op.flags & Flag.Computed,
  );
  const pending: number[] = [];
  for (let slot = 0; slot < summary.slots; slot++) if (uses.has(slot) || spreads.length > 0) pending.push(slot);
  for (const slot of pending) {
    for (const op of uses.get(slot) ?? []) {
      const gained = op.to === NONE ? 0 : carried(op, origins[slot]!) & ~origins[op.to]!;
      if (gained === 0) continue;
      origins[op.to]! |= gained;
      pending.push(op.to);
    }
    // `[...listeners]` is still the list of listeners.
    for (const { from: copy, value } of spreads.length < 16 ? spreads : []) {
      const gained = value === slot ? origins[slot]! & (Origin.Kept | Origin.Parameter) & ~origins[copy]! : 0;
      if (gained === 0) continue;
      origins[copy]! |= gained;
      pending.push(copy);
    }
  }
  return origins;
}

export function originOf(fn: LinkedFunction, slot: number): number {
  if (!known.has(fn)) {
    const lineage = [fn];
    for (let outer = fn.parent; outer?.parent && !known.has(outer); outer = outer.parent) lineage.push(outer);
    for (const each of lineage.reverse()) known.set(each, compute(each));
  }
  return known.get(fn)![slot] ?? 0;
}
