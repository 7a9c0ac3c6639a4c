/** What the solver needs to know of a function before it runs it in any context. */
import { appended } from '../../model/appended.js';
import { allocates, Code, FIXED_SLOTS, Flag, NONE, type Op, RETURN, type Slot } from '../../summary/ops.js';
import type { FunctionSummary } from '../../summary/summary.js';
import { zeroes } from './zeroes.js';

export const enum Matters {
  /** Its values may lead to a call. */
  Objects = 1,
  /** A string in it may become a key, or the name of an event. */
  Text = 2,
  Callee = 4,
}

export const enum Holds {
  /** A function that is written in this one. */
  Closure = 1,
  /** That function and never anything else. */
  Constant = 2,
  /** A literal that is written with a function in it. */
  Row = 4,
  Import = 8,
  /** By its type, nothing but strings, numbers and the like. */
  Primitive = 16,
}

export interface Plan {
  /** By slot, the operations that wait for a value in it. Most have one, and then no list. */
  uses: (Op | readonly Op[] | undefined)[];
  /** The operations that wait for nothing. */
  starters: readonly Op[];
  invokes: readonly Op[];
  /** By slot: whether its values can make any difference, and what it is written to hold. */
  matters: Uint8Array;
  holds: Uint8Array;
  /** Its result is new on each call, so its callers must not share it. */
  isFactory: boolean;
  /** About how many operations it runs. It follows from its own text alone. */
  size: number;
}

const NO_OPS: readonly Op[] = [];

/** It returns what it has just made, and that has state of its own: closures, instances, or a list to be filled. */
export function isFactory({ ops, params, slots }: FunctionSummary): boolean {
  if (params.length > 0 && !ops.some(allocates)) return false;
  const [returned, filled] = [zeroes(slots), zeroes(slots)];
  returned[RETURN] = 1;
  for (let round = 0; round < 2; round++) {
    for (const { code, to, from, flags } of ops) {
      if (code === Code.Move && returned[to]) returned[from] = 1;
      else if (flags & Flag.Define) filled[from] = 1;
    }
  }
  if (params.length === 0 && ops.some(({ code, to }) => code === Code.Call && returned[to])) return true;
  return ops.some((op) => returned[op.to] && allocates(op)) && ops.some((op) => allocates(op) && !filled[op.to]);
}

/** Whether the operation can lead to a call, given the slots that can. */
function isLive(op: Op, matters: Uint8Array, isWatched: (name: string) => boolean): boolean {
  switch (op.code) {
    case Code.Move:
    case Code.Save:
    case Code.Patch:
    case Code.Await:
    case Code.Promise:
    case Code.Object:
    case Code.Array:
    case Code.Text:
    case Code.Self:
    case Code.Global:
    case Code.Import:
    case Code.Module:
      return matters[op.to] === Matters.Objects;
    case Code.Load:
      return matters[op.to] === Matters.Objects || isWatched(op.name);
    case Code.Store:
      return op.value !== NONE || isWatched(op.name);
    case Code.Coerce:
    case Code.Trap:
      return isWatched(op.name);
    default:
      return true;
  }
}

/** Most of what arithmetic and tests read goes nowhere, and is left out. */
function liveOps(summary: FunctionSummary, matters: Uint8Array, isWatched: (name: string) => boolean): Op[] {
  matters.fill(Matters.Objects, RETURN, FIXED_SLOTS);
  for (const slot of summary.shared) matters[slot] = Matters.Objects;
  for (const { slot } of summary.captures) matters[slot] = Matters.Objects;
  for (const { slot, field } of summary.typed) if (field) matters[slot] = Matters.Objects;
  if (summary.kind === 'module') matters.fill(Matters.Objects);
  const live: Op[] = [];
  let pending = summary.ops;
  // An operation mostly stands before those that feed it, so few rounds are needed. The last takes all.
  for (let round = 0, count = -1; live.length > count; round++) {
    count = live.length;
    const left: Op[] = [];
    for (let i = 0; i < pending.length; i++) {
      const op = pending[i]!;
      if (round < 8 && !isLive(op, matters, isWatched)) {
        left.push(op);
        continue;
      }
      live.push(op);
      if (op.from !== NONE) matters[op.from] = Matters.Objects;
      if (op.value !== NONE) matters[op.value] = Matters.Objects;
      if (op.key !== NONE) matters[op.key] = Matters.Objects;
      for (let at = 0; at < op.args.length; at++) if (op.args[at] !== NONE) matters[op.args[at]!] = Matters.Objects;
    }
    pending = left;
  }
  return live;
}

function markUses(summary: FunctionSummary, ops: Op[], matters: Uint8Array): void {
  for (const slot of summary.shared) matters[slot]! |= Matters.Text;
  for (let i = 0; i < ops.length; i++) {
    const { code, key, args, flags, from, value } = ops[i]!;
    if (flags & Flag.Tested && value !== NONE) matters[value]! |= Matters.Text;
    if ((code === Code.Call || code === Code.New) && from !== NONE) matters[from]! |= Matters.Callee;
    if (key !== NONE) matters[key]! |= Matters.Text;
    for (let at = 0; at < args.length; at++) if (args[at] !== NONE) matters[args[at]!]! |= Matters.Text;
    const passed = flags & Flag.Exact ? (code === Code.Move ? from : value) : NONE;
    if (passed !== NONE) matters[passed]! |= Matters.Text;
  }
}

function holdingsOf(summary: FunctionSummary, ops: Op[], outerPlan: (owner: number) => Plan): Uint8Array {
  const holds = zeroes(summary.slots);
  const writers = zeroes(summary.slots);
  for (const { code, to } of ops) {
    if (to === NONE) continue;
    writers[to] = Math.min(2, writers[to]! + 1);
    if (code === Code.Closure) holds[to] = Holds.Closure;
    else if (code === Code.Import) holds[to] = Holds.Import;
  }
  for (const { code, to, from } of ops) {
    const isFunction =
      code === Code.Closure || (code === Code.Move && holds[from]! & Holds.Closure && writers[from] === 1);
    if (isFunction && writers[to] === 1) holds[to]! |= Holds.Constant;
  }
  for (const slot of summary.reassigned) holds[slot]! &= ~Holds.Constant;
  for (const slot of summary.declaredParams) holds[slot]! &= ~Holds.Constant;
  for (const { slot, owner, ownerSlot } of summary.captures)
    holds[slot] = outerPlan(owner).holds[ownerSlot]! & ~Holds.Row;
  for (const { flags, from, value } of ops)
    if (flags & Flag.Define && holds[value]! & ~(Holds.Row | Holds.Primitive)) holds[from]! |= Holds.Row;
  for (const slot of summary.primitives) holds[slot]! |= Holds.Primitive;
  return holds;
}

/** `isWatched` says whether merely touching a property of that name may run code. */
export function planOf(
  summary: FunctionSummary,
  isWatched: (name: string) => boolean,
  outerPlan: (owner: number) => Plan,
): Plan {
  const matters = zeroes(summary.slots);
  const ops = liveOps(summary, matters, isWatched);
  markUses(summary, ops, matters);
  const plan: Plan = {
    uses: new Array<undefined>(summary.slots),
    starters: NO_OPS,
    invokes: NO_OPS,
    matters,
    holds: holdingsOf(summary, ops, outerPlan),
    isFactory: isFactory(summary),
    size: (summary.ops.length >> 1) + summary.calls + 4,
  };
  for (const op of ops) {
    if (op.code === Code.Invoke) plan.invokes = appended(plan.invokes, op);
    if (op.from !== NONE) plan.uses[op.from] = plan.uses[op.from] ? appended(usesOf(plan, op.from), op) : op;
    else if (op.code >= Code.Closure && op.code <= Code.Module && op.to !== NONE)
      plan.starters = appended(plan.starters, op);
  }
  return plan;
}

export function usesOf({ uses }: Plan, slot: Slot): readonly Op[] {
  const waiting = uses[slot] ?? NO_OPS;
  return 'code' in waiting ? [waiting] : waiting;
}

/** The slot is a function that is written there, or an import. */
export const namesFunction = ({ holds }: Plan, slot: Slot): boolean =>
  slot !== NONE && (holds[slot]! & (Holds.Closure | Holds.Import)) !== 0;
