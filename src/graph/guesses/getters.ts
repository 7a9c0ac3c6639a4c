/** `get depth() { return this.parent ? this.parent.depth + 1 : 0 }`, where no parent was ever seen. */
import { Code, getterKey, type Op, THIS } from '../../summary/ops.js';
import type { Account } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { Kind } from '../flow/values.js';
import { type LinkedFunction, outerMethod } from '../linked.js';
import { isTestedForOwnClass } from '../text/predicates.js';
import { describeReceiver, suggestsSameKind, wordBefore } from '../text/receivers.js';
import { type Bearers, ownerOf } from './bearers.js';
import { type Guess, type Guesser, guessesAt, matchedByName, someContextsOf } from './guess.js';

const OF_EVERYTHING = /^(length|size|value|name)$/;

/** A literal without the property, such as a placeholder, says nothing of what else comes there. */
function isUnknown({ contexts }: Account, op: Op, { objects }: Flow): boolean {
  return contexts.every((context) =>
    context.valuesAt(op.from).every((value) => {
      const object = objects.of(value);
      return (
        object.kind === Kind.Object &&
        !objects.classOf(object) &&
        !object.writes?.some(({ name }) => name.endsWith(op.name))
      );
    }),
  );
}

/** `for (const rule of list)`, in a method of `MediaRule`. */
function isOnNamesake(caller: LinkedFunction, op: Op): boolean {
  const noun = /[A-Z]?[a-z]{3,}$/.exec(wordBefore(caller, op))?.[0].toLowerCase();
  return (
    noun !== undefined && ownerOf(outerMethod(caller)).endsWith(noun) && describeReceiver(caller, op).way === 'element'
  );
}

function mayBeOfItsKind(caller: Account, op: Op, flow: Flow): boolean {
  if (OF_EVERYTHING.test(op.name) || !isUnknown(caller, op, flow)) return false;
  const { name, way } = describeReceiver(caller.fn, op);
  // One of `this.args` may be of the caller's kind, and the whole of them is not.
  const isPart = suggestsSameKind(name) && (way === 'element' || !/(children|[^u]s)$/i.test(name));
  return isPart || isOnNamesake(caller.fn, op);
}

/** The getter that the caller is, or one of the caller's own class. */
function ownGetters(caller: Account, name: string, bearers: Bearers): LinkedFunction[] {
  const method = outerMethod(caller.fn);
  if (method.kind === 'getter' && `.${method.name}`.endsWith(`.${name}`)) return [method];
  const home = caller.island.accessors.has(name) ? bearers.prototypeOf(method) : undefined;
  return home ? bearers.of(getterKey(name), caller).filter((getter) => bearers.prototypeOf(getter) === home) : [];
}

export const getterByName: Guesser = (caller, { flow, bearers }) => {
  const method = outerMethod(caller.fn);
  if (method.kind !== 'getter' && !bearers.isOfClass(method)) return [];
  const guesses: Guess[] = [];
  for (const op of caller.fn.summary.ops) {
    if (op.code !== Code.Load || op.from === THIS || op.name === '') continue;
    const getters = ownGetters(caller, op.name, bearers);
    if (getters.length === 0 || !(isTestedForOwnClass(caller.fn, op) || mayBeOfItsKind(caller, op, flow))) continue;
    guesses.push(...guessesAt(caller, op, someContextsOf(flow, getters), matchedByName(op.name)));
  }
  return guesses;
};
