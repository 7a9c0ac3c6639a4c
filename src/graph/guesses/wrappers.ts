/**
 * A method that hands its call on to an object of its own family, as `FilteredSequence.each` does. Where nothing shows
 * what that object is, it may be another such wrapper. The relatives that do not hand the call on are the way out.
 */
import { Code, NONE, type Op, type Slot, THIS } from '../../summary/ops.js';
import type { Account, Context } from '../flow/context.js';
import type { Closure } from '../flow/objects.js';
import { Reached } from '../flow/reached.js';
import type { Value } from '../flow/values.js';
import { type LinkedFunction, outerMethod } from '../linked.js';
import { Origin, originOf } from '../text/origins.js';
import { describeReceiver, suggestsSameKind } from '../text/receivers.js';
import { type Evidence, type Guesser, guessesAt, someContextsOf } from './guess.js';

const WHY = 'its receiver may be any object of a class that the caller extends';

/** The parameter that the constructor fills the field from. */
function sourceOf({ fn }: Closure, field: string): Slot | undefined {
  const store = fn.summary.ops.find(({ code, from, name }) => code === Code.Store && from === THIS && name === field);
  return store && originOf(fn, store.value) & Origin.Parameter ? store.value : undefined;
}

function mayWrapItself(caller: Account, op: Op, { flow: { heap, contexts }, bearers }: Evidence): boolean {
  const method = outerMethod(caller.fn);
  const [home, namesakes] = [bearers.prototypeOf(method), bearers.of(op.name, caller)];
  if (!home || !namesakes.includes(method)) return false;
  const { name, isOfThis } = describeReceiver(caller.fn, op);
  if (!isOfThis) return false;
  const bases = [...heap.chainOf(home)].slice(1);
  const [source, constructions] = [sourceOf(home.owner!, name), contexts.contextsOf(home.owner!.fn)];
  const standsForBase = (value: Value): boolean => bases.some(({ owner }) => owner?.representative?.value === value);
  // Where the program calls the function that wraps, it shows what is wrapped.
  const isUncalled = (fn: LinkedFunction): boolean => contexts.contextsOf(fn).every(({ callers }) => callers === 0);
  const wrapsAny = (context: Context): boolean =>
    context.valuesAt(source ?? NONE).some(standsForBase) && (!context.creator || isUncalled(context.creator.caller.fn));
  if (constructions.some(wrapsAny)) return true;

  const reached = caller.reachedAt(op);
  if (reached & (Reached.Declared | Reached.Builtin | Reached.Foreign)) return false;
  const homes = namesakes.flatMap((fn) => (fn === method ? [] : (bearers.prototypeOf(fn) ?? [])));
  // Those who use a library make its objects, from any of its own.
  const isLeftToUsers = isUncalled(home.owner!.fn) && homes.some((other) => bases.includes(other));
  if (!suggestsSameKind(name)) return isLeftToUsers && source !== undefined;
  return isLeftToUsers || (reached === 0 && homes.some((other) => heap.chainOf(other).has(home)));
}

export const wrappers: Guesser = (caller, evidence) =>
  caller.plan.invokes
    .filter((op) => op.from !== THIS && mayWrapItself(caller, op, evidence))
    .flatMap((op) => guessesAt(caller, op, someContextsOf(evidence.flow, [outerMethod(caller.fn)]), WHY))
    .map((guess) => ({ ...guess, dependsOnObject: true }));
