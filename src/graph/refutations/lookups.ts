/** Follows a callee back to the table that it was taken from, under a name that a dispatcher was given. */
import { Code, Flag, NONE, type Op, RETURN, type Slot, TUPLE_SIZE } from '../../summary/ops.js';
import { isNamedEmit } from '../builtins/events.js';
import { methodNamed } from '../builtins/paths.js';
import type { Context, Site } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { ANY_KEY } from '../flow/heap.js';
import { Kind, WEAK } from '../flow/values.js';
import type { LinkedFunction } from '../linked.js';
import { listBehind, takerOf, writerOf } from '../text/receivers.js';

/** How many variables the way back may go through. */
const STEPS = 32;

/** The name is lost, or the table has no entry for it: so the callee may be any of its entries. */
export interface BlindLookup extends Name {
  /** The callee is one of a list that is kept under the name. */
  isListed: boolean;
  /** The list of that very name was found, though it has strangers in it. */
  hasEntry: boolean;
}

/** One of the dispatcher's parameters, or something that was computed from it. */
export interface Name {
  position: number;
  isComputed: boolean;
}

interface Trace {
  context: Context;
  slot: Slot;
  /** By parameter of that context. */
  names: (Name | undefined)[];
  isListed: boolean;
}

/** What the operation makes its result of: `name` in `name.split('.')[0]`, `normalise(name)` or `names.indexOf(name)`. */
function materialOf({ code, flags, name, from, key, args }: Op): Slot[] {
  if (code === Code.Text) return [key];
  // Each of its parts in turn, as `format[i]`, is no form of the name.
  if (code === Code.Load || code === Code.Iterate) return flags & Flag.Computed || name === '' ? [] : [from];
  if (code === Code.Move) return [from];
  return code === Code.Invoke || code === Code.Call ? [from, ...args] : [];
}

/** Which argument the slot holds: a parameter, or one of the first elements of `...rest`. */
function positionOf(fn: LinkedFunction, slot: Slot): number {
  const { params, rest } = fn.summary;
  const { code, from, name } = (rest === NONE ? undefined : writerOf(fn, slot)) ?? {};
  const isElement = from === rest && (code === Code.Iterate || code === Code.Load) && /^\d$/.test(name!);
  return isElement ? params.length + Number(name) : params.indexOf(slot);
}

function nameAt({ context, names }: Trace, given: Slot): Name | undefined {
  const { ops, reassigned } = context.fn.summary;
  const slots = new Map([[given, false]]);
  for (const [slot, isComputed] of slots) {
    if (slot === NONE || slots.size > STEPS) continue;
    const name = names[positionOf(context.fn, slot)];
    if (name) return isComputed || reassigned.includes(slot) ? { ...name, isComputed: true } : name;
    for (const op of ops.filter(({ to }) => to === slot))
      for (const material of materialOf(op)) slots.set(material, isComputed || op.code !== Code.Move);
  }
  return undefined;
}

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

/** The names that a call asks for with this argument: `'save'`, or `new Event('save')`. */
export function namesAt(flow: Flow, context: Context, slot: Slot): string[] {
  const maker = context.fn.summary.ops.find(({ code, to }) => code === Code.New && to === slot);
  return textsAt(flow, context, maker?.args[0] ?? slot);
}

function lookUp(flow: Flow, { context, isListed }: Trace, op: Op, name: Name): BlindLookup | undefined {
  const sought = textsAt(flow, context, keyOf(op)).flatMap((text) => [text, `=${text}`]);
  const keys = context.valuesAt(op.from).flatMap((value) => {
    const table = flow.objects.of(value);
    const holders = table.kind === Kind.Map && table.contents ? [table.contents] : [...flow.heap.chainOf(table)];
    return holders.flatMap(({ writes = [] }) => writes.map((write) => write.name));
  });
  const hasEntry = sought.some((key) => keys.includes(key));
  // What is added under a name that is not known lands in every list.
  return hasEntry && !(isListed && keys.includes(ANY_KEY)) ? undefined : { ...name, isListed, hasEntry };
}

const startAt = (context: Context, slot: Slot, isListed: boolean): Trace => ({
  context,
  slot,
  names: Array.from({ length: context.fn.summary.params.length + TUPLE_SIZE }, (_, position) => ({
    position,
    isComputed: false,
  })),
  isListed,
});

/** Which of the call's arguments hands on this parameter of the caller, as it is or in a message. */
export function argumentMadeOf({ caller, op }: Site, position: number): Name | undefined {
  const trace = startAt(caller, NONE, false);
  const fills = caller.fn.summary.ops.filter(({ code }) => code === Code.Copy || code === Code.Store);
  for (const [index, slot] of op.args.entries()) {
    const parts = fills.flatMap(({ from, value }) => (from === slot ? value : []));
    const name = [slot, ...parts].map((part) => nameAt(trace, part)).find((each) => each?.position === position);
    if (name) return { position: index, isComputed: name.isComputed || parts.length > 0 };
  }
  return undefined;
}

/** `this.emit(name)`, where the emitter is a built-in one and the name is a parameter. */
export function eventLookupAt({ caller, op }: Site): BlindLookup | undefined {
  const name = nameAt(startAt(caller, NONE, true), op.args[0] ?? NONE);
  return name && { ...name, isListed: true, hasEntry: false };
}

/** In `table[name].forEach((listener) => listener())`, the way back leads on in the function round the callback. */
function listOf({ fn, environment }: Context, slot: Slot): Trace | undefined {
  const taker = fn.summary.params.slice(0, 2).includes(slot) ? takerOf(fn) : undefined;
  return taker?.code === Code.Invoke && methodNamed(taker.name) ? startAt(environment!, taker.from, true) : undefined;
}

/** What is added to the list in a variable, as in `(later ??= []).push(listener)`. */
function pushedTo({ summary: { ops } }: LinkedFunction, list: Slot): Slot[] {
  const isList = (slot: Slot): boolean =>
    slot === list || ops.some(({ code, from, to }) => code === Code.Move && from === list && to === slot);
  return ops.flatMap(({ name, from, args }) =>
    name === 'push' && isList(from) ? args.filter((arg) => arg !== NONE) : [],
  );
}

export function blindLookupAt(flow: Flow, { caller, op: call }: Site): BlindLookup | undefined {
  const listed = listOf(caller, call.from);
  const traces = [listed ?? startAt(caller, NONE, isNamedEmit(caller.fn))];
  for (let step = 0; step < traces.length && step < STEPS; step++) {
    const trace = traces[step]!;
    const { context, slot } = trace;
    const { ops } = context.fn.summary;
    const isCall = slot === NONE;
    for (const item of isCall ? [] : pushedTo(context.fn, slot)) traces.push({ ...trace, slot: item });
    for (const op of isCall ? [call] : ops.filter(({ to }) => to === slot)) {
      const inner = isCall ? [] : context.links.filter((link) => link.call.op === op && link.call.depth === 0);
      const name = inner.length > 0 ? undefined : nameAt(trace, keyOf(op));
      if (name) return lookUp(flow, trace, op, name);
      const names = inner.length > 0 ? op.args.map((arg) => nameAt(trace, arg)) : [];
      for (const { target } of inner) if (target) traces.push({ ...trace, context: target, slot: RETURN, names });
      const isOfList = op.code === Code.Iterate || (op.flags & Flag.Computed && op.flags & Flag.InLoop);
      const passesOn = isCall || op.code !== Code.Invoke || methodNamed(op.name) !== undefined;
      const copied = isCall ? NONE : listBehind(context.fn, op);
      const source = copied === NONE && passesOn ? op.from : copied;
      if (inner.length === 0 && source !== NONE)
        traces.push({ ...trace, slot: source, isListed: trace.isListed || Boolean(isOfList) });
    }
  }
  return undefined;
}
