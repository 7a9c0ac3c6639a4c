/** Follows a callee back to the table that it was taken from, under a name that a dispatcher was given. */
import { Code, Flag, NONE, type Op, RETURN, type Slot } from '../../summary/ops.js';
import { isNamedEmit } from '../builtins/events.js';
import { methodNamed } from '../builtins/paths.js';
import type { Context, Site } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { ANY_KEY } from '../flow/heap.js';
import { Kind, WEAK } from '../flow/values.js';
import { takerOf } from '../text/receivers.js';

/** How many variables the way back may go through. */
const STEPS = 32;

/** The name is lost, or the table has no entry for it: so the callee may be any of its entries. */
export interface BlindLookup {
  /** Which of the dispatcher's parameters is the name. */
  position: number;
  /** The callee is one of a list that is kept under the name. */
  isListed: boolean;
  /** The list of that very name was found, though it has strangers in it. */
  hasEntry: boolean;
}

interface Trace {
  context: Context;
  slot: Slot;
  /** By parameter of that context, the position of the dispatcher's parameter that it is, or -1. */
  positions: number[];
  isListed: boolean;
}

const keepsName = ({ code, name }: Op): boolean =>
  code === Code.Move || (code === Code.Invoke && /^(toLowerCase|toUpperCase|trim)$/.test(name));

export function keyOf({ code, flags, key, name, args }: Op): Slot {
  if (flags & Flag.Computed) return key;
  return code === Code.Invoke && name === 'get' ? (args[0] ?? NONE) : NONE;
}

/** The strings that are surely in the slot. */
export function textsAt({ objects }: Flow, context: Context, slot: Slot): string[] {
  return context.valuesAt(slot).flatMap((value) => {
    const text = objects.of(value);
    return text.kind === Kind.Text && !(value & WEAK) ? text.name : [];
  });
}

function lookUp(flow: Flow, { context, isListed }: Trace, op: Op, position: number): BlindLookup | undefined {
  const sought = textsAt(flow, context, keyOf(op)).flatMap((name) => [name, `=${name}`]);
  const keys = context.valuesAt(op.from).flatMap((value) => {
    const table = flow.objects.of(value);
    const holders = table.kind === Kind.Map && table.contents ? [table.contents] : [...flow.heap.chainOf(table)];
    return holders.flatMap(({ writes = [] }) => writes.map(({ name }) => name));
  });
  const hasEntry = sought.some((name) => keys.includes(name));
  // What is added under a name that is not known lands in every list.
  return hasEntry && !(isListed && keys.includes(ANY_KEY)) ? undefined : { position, isListed, hasEntry };
}

const startAt = (context: Context, slot: Slot, isListed: boolean): Trace => ({
  context,
  slot,
  positions: context.fn.summary.params.map((_, position) => position),
  isListed,
});

/** In `table[name].forEach((listener) => listener())`, the way back leads on in the function round the callback. */
function listOf({ fn, environment }: Context, slot: Slot): Trace | undefined {
  const taker = fn.summary.params.slice(0, 2).includes(slot) ? takerOf(fn) : undefined;
  return taker?.code === Code.Invoke && methodNamed(taker.name) ? startAt(environment!, taker.from, true) : undefined;
}

export function blindLookupAt(flow: Flow, { caller, op: call }: Site): BlindLookup | undefined {
  const listed = listOf(caller, call.from);
  const traces = [listed ?? startAt(caller, NONE, isNamedEmit(caller.fn))];
  for (let step = 0; step < traces.length && step < STEPS; step++) {
    const trace = traces[step]!;
    const { context, slot } = trace;
    const { ops, params, reassigned } = context.fn.summary;
    const positionOf = (given: Slot): number => {
      // `const key = prefix ? prefix + name : name`
      const source = ops.find((op) => op.to === given && keepsName(op))?.from ?? given;
      return source === NONE || reassigned.includes(source) ? -1 : (trace.positions[params.indexOf(source)] ?? -1);
    };
    const isCall = slot === NONE;
    for (const op of isCall ? [call] : ops.filter(({ to }) => to === slot)) {
      const inner = isCall ? [] : context.links.filter((link) => link.call.op === op && link.call.depth === 0);
      const position = inner.length > 0 ? -1 : positionOf(keyOf(op));
      if (position >= 0) return lookUp(flow, trace, op, position);
      for (const { target } of inner)
        if (target) traces.push({ ...trace, context: target, slot: RETURN, positions: op.args.map(positionOf) });
      const isOfList = op.code === Code.Iterate || (op.flags & Flag.Computed && op.flags & Flag.InLoop);
      const passesOn = isCall || op.code !== Code.Invoke || methodNamed(op.name) !== undefined;
      if (inner.length === 0 && passesOn && op.from !== NONE)
        traces.push({ ...trace, slot: op.from, isListed: trace.isListed || Boolean(isOfList) });
    }
  }
  return undefined;
}
