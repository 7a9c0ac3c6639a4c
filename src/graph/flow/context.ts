/** A context is a function with one receiver and one set of arguments. Calls and links lead from one to another. */
import type { ResolvedCall } from '../../model/program.js';
import { isCall, NONE, type Op, type Slot, THIS } from '../../summary/ops.js';
import { LIMITS } from '../limits.js';
import type { LinkedFunction } from '../linked.js';
import type { Island } from '../linking/islands.js';
import { Holds, Matters, type Plan } from '../text/plans.js';
import { zeroes } from '../text/zeroes.js';
import { Field, Trait } from './cells.js';
import type { Network } from './network.js';
import type { Closure, Door, HeapObject } from './objects.js';
import { Reached } from './reached.js';
import { type Cell, type Value, WEAK } from './values.js';

export const NO_CELLS: Args = [];
const NO_LINKS: readonly Link[] = [];
const NO_CONTEXTS: readonly Context[] = [];

/** What the solver keeps of a function across its contexts. */
export class Account {
  contexts = NO_CONTEXTS;
  /** In operations, what it can still pay for. */
  credit: number;
  /** By call. */
  readonly reached: Uint8Array;
  hadReceiver = false;

  constructor(
    readonly fn: LinkedFunction,
    readonly plan: Plan,
    readonly island: Island,
    /** The number of the allowance for the values and links in the contexts that it pays for. */
    readonly allowance: number,
  ) {
    this.credit = LIMITS.credit + LIMITS.creditPerOperation * plan.size;
    this.reached = zeroes(fn.summary.calls);
  }

  reachedAt(op: Op): number {
    return isCall(op) ? this.reached[op.index]! : 0;
  }
}

export class Context {
  readonly fn: LinkedFunction;
  readonly plan: Plan;
  /** The context without a creator on whose behalf it was made. */
  readonly root: Context;
  /** Where its slots start in the network's table of them. */
  private readonly firstSlot: number;
  links = NO_LINKS;
  calls: (Call | undefined)[] | undefined = undefined;
  /** What callers get: the returned values, or the promise or generator round them. */
  result: Cell | undefined = undefined;
  /** The arrays that `arguments` and a rest parameter are, with the argument that each starts at. */
  gathered: readonly { array: HeapObject; first: number }[] | undefined = undefined;
  /** Where each argument arrives, for those that only an array gathers. */
  extra: Cell[] | undefined = undefined;
  key = 0;
  callers = 0;
  /** Objects from this number on were made after it began. */
  firstObject = 0;
  /** In a dependency: how many calls away the user's code, or something that holds a function, is. */
  depth = 0;

  constructor(
    private readonly network: Network,
    readonly id: number,
    readonly account: Account,
    readonly closure: Closure | undefined,
    /** The context that the closure was made in. */
    readonly environment: Context | undefined,
    /** The call that it was made for. A top level and a summary context belong to none. */
    readonly creator: Call | undefined,
    /** Who pays for the contexts that its calls need. */
    readonly payer: Account,
  ) {
    this.root = creator?.caller.root ?? this;
    this.fn = account.fn;
    this.plan = account.plan;
    this.firstSlot = network.newSlots(this.fn.summary.slots);
  }

  cell(slot: Slot): Cell {
    return (this.network.slots[this.firstSlot + slot] as Cell) || this.bind(slot, this.newCell(slot));
  }

  /** Undefined where nothing has asked for it yet. */
  existingCell(slot: Slot): Cell | undefined {
    return (slot !== NONE && (this.network.slots[this.firstSlot + slot] as Cell)) || undefined;
  }

  /** Makes the slot a name for the cell. */
  bind(slot: Slot, cell: Cell): Cell {
    return (this.network.slots[this.firstSlot + slot] = cell);
  }

  private newCell(slot: Slot): Cell {
    const { network, plan } = this;
    const holds = plan.holds[slot]!;
    const traits =
      (this.fn.module.isOwn ? 0 : Trait.InDependency) |
      (holds & Holds.Constant ? Trait.Constant : 0) |
      (holds & Holds.Primitive ? Trait.Primitive : 0) |
      (plan.matters[slot]! & Matters.Callee ? Trait.Called : 0);
    const cell = network.newCell(Trait.Slot | traits, this.payer.allowance);
    if (plan.uses[slot]) network.attach(cell, Field.Watchers, this.id, slot);
    return cell;
  }

  valuesAt(slot: Slot): readonly Value[] {
    return this.network.valuesOf(this.existingCell(slot));
  }

  /** Undefined where nothing would come of its values. */
  usedCell(slot: Slot): Cell | undefined {
    return slot !== NONE && this.plan.matters[slot] !== 0 ? this.cell(slot) : undefined;
  }

  optionalCell(slot: Slot): Cell | undefined {
    return slot === NONE ? undefined : this.cell(slot);
  }
}

/** The nearest context, from this one outward, that has a receiver. The top level if none has. */
export function methodRound(start: Context): Context {
  let context = start;
  while (context.valuesAt(THIS).length === 0 && context.environment) context = context.environment;
  return context;
}

export type Args = readonly (Cell | undefined)[];

/** Where an access is made: what a call that it causes is blamed on. */
export interface Site {
  caller: Context;
  op: Op;
}

/** A place in one context that calls, with all but the callee. */
export abstract class Call implements Site {
  abstract readonly form: ResolvedCall['form'];
  abstract readonly args: Args;
  /** The built-in, or the part of the language, that makes the call. */
  abstract readonly via: string;
  abstract readonly deferred: boolean;
  /** Why the call is a guess, whatever it calls. */
  abstract readonly guess: string;
  abstract readonly constructs: boolean;
  /** Made by a built-in that was known only by its name. */
  abstract readonly byName: boolean;
  /** It stands for what a closed module may do, until that is opened. */
  abstract readonly door: Door | undefined;
  /** How many built-ins and bound functions stand between it and the code as written. */
  abstract readonly depth: number;
  /** The first callee that it has met, and the others. A built-in has a cell for all its receivers. */
  private first: number | undefined = undefined;
  private firstReceivers: Cell | undefined = undefined;
  private others: Map<number, Cell | undefined> | undefined = undefined;

  constructor(
    readonly caller: Context,
    readonly op: Op,
    readonly result: Cell | undefined,
  ) {}

  /** These two spare most calls a list of their arguments. */
  abstract get argCount(): number;
  abstract argAt(position: number): Cell | undefined;

  get hasCallee(): boolean {
    return this.first !== undefined;
  }

  /** A built-in costs no context, and a door's stand-in is not really there: so neither counts. */
  get hasClosure(): boolean {
    if (this.firstReceivers === undefined) return this.first !== undefined;
    for (const receivers of this.others?.values() ?? []) if (receivers === undefined) return true;
    return false;
  }

  hasMet(callee: number): boolean {
    return this.first === callee || this.others?.has(callee) === true;
  }

  receiversOf(callee: number): Cell | undefined {
    return this.first === callee ? this.firstReceivers : this.others?.get(callee);
  }

  meet(callee: number, receivers?: Cell): void {
    if (this.first !== undefined) (this.others ??= new Map()).set(callee, receivers);
    else {
      this.first = callee;
      this.firstReceivers = receivers;
    }
  }

  markReached(how: number): void {
    if ((this.depth === 0 || how & Reached.Lost) && isCall(this.op)) this.caller.account.reached[this.op.index]! |= how;
  }

  markOverflow(overflow: Value): void {
    this.markReached(overflow & WEAK ? Reached.Overflow : Reached.Overflow | Reached.Lost);
  }

  /** A call that this one leads to, made at the same place. */
  derive(form: Call['form'], via: string, args: Args, result: Cell | undefined): DerivedCall {
    const call = new DerivedCall(this, form, via, args, result);
    call.deferred = this.deferred;
    call.guess = this.guess;
    call.byName = this.byName;
    call.door = this.door;
    call.depth = this.depth + 1;
    return call;
  }
}

/** A call that a built-in or the language makes. */
export class DerivedCall extends Call {
  deferred = false;
  guess = '';
  constructs = false;
  byName = false;
  door: Door | undefined = undefined;
  depth = 0;

  constructor(
    { caller, op }: Site,
    readonly form: Call['form'],
    readonly via: string,
    readonly args: Args,
    result: Cell | undefined,
  ) {
    super(caller, op, result);
  }

  get argCount(): number {
    return this.args.length;
  }

  argAt(position: number): Cell | undefined {
    return this.args[position];
  }
}

/** A call that the language makes at the site. */
export function implicitCall(site: Site, form: Call['form'], via: string, args: Args, result?: Cell): DerivedCall {
  const given = args.length === 0 ? NO_CELLS : args;
  return site instanceof Call ? site.derive(form, via, given, result) : new DerivedCall(site, form, via, given, result);
}

/** A call with one callee: an edge of the graph. It moves to another context as its arguments grow. */
export class Link {
  target: Context | undefined = undefined;
  /** The stage in which it got its target, and the targets that earlier stages left it with. Those stay edges. */
  stage = 0;
  formerTargets = NO_CONTEXTS;
  isQueued = true;
  /** Its target is the callee's summary context, and knows less than the call does. */
  isSummarised = false;
  /** It has no target, as too much of the callee's package has been run. */
  isRefused = false;

  constructor(
    readonly call: Call,
    readonly closure: Closure,
    readonly weak: boolean,
    /** Undefined where the callee has no use for it. */
    readonly receiver: Cell | undefined,
    /** The callee's. */
    readonly plan: Plan,
    /** Its receiver stands for all of a declared type. */
    readonly isOnShared: boolean,
  ) {}

  /** The receiver and then the arguments, with undefined for those that the callee has no use for. Made on each read. */
  get inputs(): Args {
    const { call, plan } = this;
    const { params, rest, argumentsObject } = this.closure.fn.summary;
    const inputs = new Array<Cell | undefined>(call.argCount + 1);
    inputs[0] = this.receiver;
    for (let i = 1; i < inputs.length; i++)
      inputs[i] = argumentsObject >= 0 || plan.matters[params[i - 1] ?? rest] ? call.argAt(i - 1) : undefined;
    return inputs;
  }
}
