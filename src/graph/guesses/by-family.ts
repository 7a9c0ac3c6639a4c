/**
 * Where no instance was seen to reach a call, the classes still say what it may do. A stub is there to be overridden,
 * and the children of a node have the methods that the node inherits.
 */
import { Code, Flag, isCall, type Op, THIS } from '../../summary/ops.js';
import type { Account, Context } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { functionOf, type HeapObject, isDerived, isMethod } from '../flow/objects.js';
import { Reached } from '../flow/reached.js';
import { type LinkedFunction, outerMethod } from '../linked.js';
import { namesFunction } from '../text/plans.js';
import { describeReceiver } from '../text/receivers.js';
import { mayRunArgument } from '../text/runs-argument.js';
import type { Bearers } from './bearers.js';
import { isOnKin, isOpen } from './by-name.js';
import { type Evidence, type Guess, type Guesser, guessesAt, someContexts, someContextsOf } from './guess.js';
import { contextsIn } from './handed.js';

/** It makes an error to throw, and does nothing else. */
function isStub({ summary: { ops } }: LinkedFunction): boolean {
  const makesError = (op: Op): boolean =>
    ops.some(({ code, to, name }) => code === Code.Global && to === op.from && name.endsWith('Error'));
  const calls = ops.filter(isCall);
  return calls.length === 1 && calls[0]!.branch < 0 && makesError(calls[0]!);
}

function stubsOf({ objects, network }: Flow, { writes = [] }: HeapObject): string[] {
  const holdsStub = (value: number): boolean => {
    const fn = functionOf(objects.of(value));
    return fn !== undefined && isStub(fn);
  };
  return writes.filter(({ source }) => network.valuesOf(source).some(holdsStub)).map(({ name }) => name);
}

/** A class whose parent was never found is taken to extend one whose stubs it fills in. */
function mayExtend(flow: Flow, heir: HeapObject, base: HeapObject): boolean {
  const chain = flow.heap.chainOf(heir);
  if (chain.has(base)) return true;
  const { owner, writes = [] } = [...chain].at(-1)!;
  if (!owner || !isDerived(owner)) return false;
  const stubs = stubsOf(flow, base);
  return writes.some(({ name }) => stubs.includes(name));
}

function related(methods: LinkedFunction[], bearers: Bearers, fits: (home: HeapObject) => boolean): LinkedFunction[] {
  return methods.filter((method) => bearers.isOfClass(method) && fits(bearers.prototypeOf(method)!));
}

/** The prototype whose method the call finds to be a stub, or which lacks the method that it calls on itself. */
function abstractAt(caller: Account, op: Op, { flow, bearers }: Evidence): HeapObject | undefined {
  for (const { links } of someContexts(caller.contexts)) {
    for (const { call, closure } of links)
      if (call.op === op && call.depth === 0 && isMethod(closure) && isStub(closure.fn)) return closure.home;
  }
  const home = op.from === THIS && !(op.flags & Flag.Computed) ? bearers.prototypeOf(caller.fn) : undefined;
  return home && !flow.heap.isWritten(home, op.name) ? home : undefined;
}

function toOverrides(caller: Account, op: Op, evidence: Evidence): Guess[] {
  const { flow, bearers } = evidence;
  const methods = bearers.of(op.name, caller);
  const base = abstractAt(caller, op, evidence);
  if (!base) return [];
  const overrides = related(methods, bearers, (home) => home !== base && mayExtend(flow, home, base));
  const callees = someContextsOf(flow, overrides);
  const why = `\`${op.name}\` is left to subclasses, and may be that of any of them`;
  const guesses: Guess[] = [];
  // Where a subclass is known to be the receiver, no other is.
  const isUndecided = ({ links }: Context): boolean =>
    links.every(({ call, closure }) => call.op !== op || !overrides.includes(closure.fn));
  for (const from of caller.contexts.filter(isUndecided)) {
    for (const to of callees) guesses.push({ from, to, op, why, isOnlyMethod: true });
    for (const [position, slot] of op.args.entries()) {
      if (!namesFunction(caller.plan, slot) || !overrides.some((fn) => mayRunArgument(fn, position))) continue;
      for (const to of contextsIn(flow, from, slot)) guesses.push({ from, to, op, why, via: op.name });
    }
  }
  return guesses;
}

/** A loop in a method calls the same method of a related class, on values that were too many to keep. */
function isAmongRelatives(caller: Account, op: Op, home: HeapObject, { flow, bearers }: Evidence): boolean {
  if (!(op.flags & Flag.InLoop) || !(caller.reachedAt(op) & Reached.Overflow) || op.from === THIS) return false;
  // A declared type names the classes, and needs no guess.
  if (caller.reachedAt(op) & Reached.Declared || !bearers.of(op.name, caller).includes(caller.fn)) return false;
  const family = flow.heap.chainOf(home);
  const isRelated = (other: HeapObject): boolean =>
    [...flow.heap.chainOf(other)].some((base) => base.owner !== undefined && family.has(base));
  return caller.contexts.some(({ links }) =>
    links.some(({ call, closure }) => call.op === op && isMethod(closure) && isRelated(closure.home!)),
  );
}

/** Its declared type and the values that came say between them which classes the list holds. */
function isOnKnownList(caller: Account, op: Op): boolean {
  const known = Reached.Declared | Reached.Named;
  return (caller.reachedAt(op) & known) === known && describeReceiver(caller.fn, op).way === 'element';
}

function onKin(caller: Account, op: Op, evidence: Evidence): Guess[] {
  const { flow, bearers } = evidence;
  const home = bearers.prototypeOf(outerMethod(caller.fn));
  if (!home || !isOpen(caller, op) || isOnKnownList(caller, op)) return [];
  const methods = bearers.of(op.name, caller);
  if (!isOnKin(caller.fn, op) && !isAmongRelatives(caller, op, home, evidence)) return [];
  const inherited = related(methods, bearers, (base) => mayExtend(flow, home, base));
  const why = `its receiver is unknown, and is taken to be of the caller's own kind`;
  return guessesAt(caller, op, someContextsOf(flow, inherited), why);
}

export const byFamily: Guesser = (caller, evidence) =>
  caller.plan.invokes
    .filter(({ name }) => evidence.bearers.of(name, caller).length > 0)
    .flatMap((op) => [...toOverrides(caller, op, evidence), ...onKin(caller, op, evidence)]);
