/** A method call that nothing resolved may reach the methods of its name, where that is plausible. */
import { Code, Flag, NONE, type Op, RETURN, THIS } from '../../summary/ops.js';
import { isBuiltinName } from '../builtins/paths.js';
import type { Account, Context } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { Reached } from '../flow/reached.js';
import { Kind } from '../flow/values.js';
import { LIMITS } from '../limits.js';
import { type LinkedFunction, outerMethod } from '../linked.js';
import { usesOf } from '../text/plans.js';
import { isTestedForOwnClass } from '../text/predicates.js';
import { describeReceiver, readOf, SAME_KIND, suggestsSameKind, typeNamesAt, wordBefore } from '../text/receivers.js';
import { type Bearers, ownerOf } from './bearers.js';
import { type Guess, type Guesser, guessesAt, matchedByName, someContexts, someContextsOf } from './guess.js';

const NAMES_A_CLASS = /^(_*[A-Z]|this$)|([cC]onstructor|[cC]tor|[cCk]lass|[tT]ype)$/;

/** Nothing says what its receiver is. */
export function isOpen(caller: Account, op: Op): boolean {
  const reached = caller.reachedAt(op);
  if (op.flags & (Flag.Computed | Flag.Implied) || op.value !== NONE || reached & Reached.Builtin) return false;
  return (reached & Reached.Overflow) !== 0 || (reached & (Reached.Named | Reached.Foreign)) === 0;
}

/** The receiver is named or tested as a part of the same kind as the whole, and there is a way not to call on it. */
export function isOnKin(caller: LinkedFunction, op: Op): boolean {
  if (isTestedForOwnClass(caller, op)) return true;
  const { name, way } = describeReceiver(caller, op);
  const read = readOf(caller, op.from);
  const isVariable = !read || (read.flags & Flag.Pattern) !== 0 || caller.summary.reassigned.includes(op.from);
  if (!way && !(isVariable && op.flags & Flag.Conditional)) return false;
  return (
    suggestsSameKind(name) ||
    (isVariable &&
      (way === 'element' || (name !== '' && !isBuiltinName(op.name))) &&
      SAME_KIND.test(wordBefore(caller, op)))
  );
}

/** A method calls its own name on a part of its kind, and only weak values came there, of which few are kept. */
function isThinlyKnown(caller: Account, op: Op, bearers: Bearers): boolean {
  if (caller.reachedAt(op) !== (Reached.Function | Reached.Named) || op.from === THIS) return false;
  if (!bearers.of(op.name, caller).includes(outerMethod(caller.fn)) || !isOnKin(caller.fn, op)) return false;
  return caller.contexts.every(({ links }) => links.every(({ call, weak }) => weak || call.op !== op));
}

/** Whether a method that calls its own name on an unknown receiver may well be calling itself. */
function mayBeItself(caller: LinkedFunction, op: Op, others: LinkedFunction[]): boolean {
  if (isOnKin(caller, op)) return true;
  const { name, way, isOlder } = describeReceiver(caller, op);
  // With no way out it would never end, so it must be handing the call on to another kind of object.
  if (!way) return false;
  // What a closure was made from is older than it is, as in a helper that is nested in itself.
  if (isOlder) return false;
  // One object that is held under another name is a collaborator: `this.repository?.save(booking)`.
  if (isBuiltinName(op.name) || way === 'tested') return false;
  // `this.tracks[i].trim()` is the method of a class named for a track.
  const noun = name.replace(/^[_#]+|s$/g, '').toLowerCase();
  return noun.length <= 2 || !others.some((other) => other.name.split('.')[0]!.toLowerCase().endsWith(noun));
}

/** There is only one `Session` in `Session.close = …`, and `socket.close()` names something else. */
function namesAnotherObject(caller: LinkedFunction, op: Op, bearer: LinkedFunction): boolean {
  const owner = ownerOf(bearer);
  const word = owner && wordBefore(caller, op).toLowerCase();
  if (!word || word === 'this' || word === 'self' || owner.includes(word) || word.includes(owner)) return false;
  const { name, way } = describeReceiver(caller, op);
  return way !== 'element' && !SAME_KIND.test(name || word);
}

/** `op` calls the method, or reads it. */
function likelyCallees(caller: Account, op: Op, bearers: Bearers): LinkedFunction[] {
  const all = bearers.of(op.name, caller);
  // The classes of a declared type are known, so only a literal could be another of that type.
  const isDeclared = (caller.reachedAt(op) & Reached.Declared) !== 0;
  const types = all.length > 0 ? typeNamesAt(caller.fn, op.from) : [];
  // What a class keeps in a field of its own is not what another keeps under that name.
  const isOwnField =
    all.length > 0 && bearers.isOfClass(outerMethod(caller.fn)) && wordBefore(caller.fn, op) === 'this';
  const named = all.filter((fn) => {
    if (bearers.isStatic(fn) && !NAMES_A_CLASS.test(wordBefore(caller.fn, op))) return false;
    if (!bearers.isOfClass(fn)) return !isOwnField && !namesAnotherObject(caller.fn, op, fn);
    return types.length > 0 ? bearers.belongsTo(fn, caller.fn.module, types) : !isDeclared;
  });
  const method = outerMethod(caller.fn);
  if (named.includes(method)) {
    const others = named.filter((other) => other !== method);
    // Where foreign objects come too, a shared name is more likely a wrapper's.
    const isForeign = caller.reachedAt(op) & Reached.Foreign;
    return (isForeign ? isOnKin(caller.fn, op) : mayBeItself(caller.fn, op, others)) ? [method] : [];
  }
  if (isBuiltinName(op.name) || /^on[A-Z]/.test(op.name) || named.length > LIMITS.namesakes) return [];
  // Another method of the caller's own class needs as good a reason as the caller itself.
  const isSibling = (fn: LinkedFunction): boolean =>
    bearers.isOfClass(fn) && ownerOf(fn) === ownerOf(method) && fn.module === method.module;
  const isOnThis = named.length > 0 && wordBefore(caller.fn, op) === 'this';
  return named.filter((fn) => isOnThis || !isSibling(fn) || types.length > 0 || mayBeItself(caller.fn, op, []));
}

/** The contexts of the functions that these return. */
function returnedBy({ objects, contexts }: Flow, callees: Context[]): Context[] {
  const returned = callees.flatMap((callee) => callee.valuesAt(RETURN).map((value) => objects.of(value)));
  return returned.flatMap((object) => (object.kind === Kind.Closure ? someContexts(contexts.contextsFor(object)) : []));
}

export const byName: Guesser = (caller, { flow, bearers }) => {
  const guesses: Guess[] = [];
  for (const op of caller.plan.invokes) {
    if (!isOpen(caller, op) && !isThinlyKnown(caller, op, bearers)) continue;
    // `const method = thing.weight; method.call(thing)`
    const named = /^(call|apply)$/.test(op.name) ? readOf(caller.fn, op.from) : op;
    const callees = named ? someContextsOf(flow, likelyCallees(caller, named, bearers)) : [];
    if (callees.length === 0) continue;
    const why = matchedByName(named!.name);
    // `module.read = …` is what `module.read()` beside it means.
    const written = `${wordBefore(caller.fn, op)}.${op.name}`;
    const isBeside = ({ name, module }: LinkedFunction): boolean => name === written && module === caller.fn.module;
    for (const guess of guessesAt(caller, op, callees, why))
      guesses.push({ ...guess, isOnlyMethod: isBeside(guess.to.fn) });
    for (const curried of usesOf(caller.plan, op.to))
      if (curried.code === Code.Call) guesses.push(...guessesAt(caller, curried, returnedBy(flow, callees), why));
  }
  return guesses;
};
