/**
 * A weak value may be anything that an unknown key or a shared context let through. A call of one is kept as a guess only
 * where the text does not speak against it.
 */
import { Code, Flag, NONE, type Slot, THIS } from '../../summary/ops.js';
import { isMethodCall, isNameless } from '../cycles/edges.js';
import { methodRound } from '../flow/context.js';
import { WEAK } from '../flow/values.js';
import type { LinkedFunction } from '../linked.js';
import { Origin, originOf } from '../text/origins.js';
import { readOf, writerOf } from '../text/receivers.js';
import { keyOf } from './lookups.js';
import type { Refutation } from './refutation.js';

const COMPONENT_FILE = /\.(vue|svelte|astro)$/;

/** What stands for a single-file component is an object when the program runs, and only a tag renders it. */
export const callsComponent: Refutation = ({ edge: { form, callee } }) =>
  form !== 'jsx' &&
  callee.parent?.kind === 'module' &&
  COMPONENT_FILE.test(callee.module.id) &&
  callee.module.code.startsWith('export default', callee.summary.definition);

/** `module.onAbort()` is taken to reach a function that was defined as something else. */
export const hasAnotherName: Refutation = ({ edge: { caller, op, form, callee } }) => {
  const read = op.code === Code.Call ? readOf(caller, op.from) : op;
  if (!read || read.flags & Flag.Computed || form !== 'call') return false;
  if (op.code === Code.Invoke && op.from !== THIS && callee.summary.anonymous) return true;
  return (callee.kind === 'constructor' || callee.name.endsWith('[…]')) && !callee.name.endsWith(read.name);
};

/** Signals that were not kept apart, and an emitter that stands for many, have each other's listeners. */
export const callsListener: Refutation = ({ edge: { caller, op, form }, link }, { flow: { objects } }) => {
  if (!(originOf(caller, op.from) & Origin.Listener)) return false;
  if (op.code === Code.Call || form === 'indirect') return true;
  const method = methodRound(link!.call.caller);
  return method.creator === undefined && method.valuesAt(THIS).some((value) => objects.of(value).isShared);
};

/** The key of `table[node.type]`, or of `table.get(type)` where the type is a parameter. */
const isData = (caller: LinkedFunction, key: Slot): boolean =>
  key !== NONE && (readOf(caller, key) !== undefined || (originOf(caller, key) & Origin.Parameter) !== 0);

/**
 * A bare value may well be the function that the caller was handed, one that it names, or the entry that its data chooses.
 * Any other is just one of all that some list or object holds, and so is one that is constructed or left to a built-in.
 */
export const isFromAnywhere: Refutation = ({ edge, link }) => {
  const { caller, op, form } = edge;
  if (
    form === 'new' ||
    edge.via === 'valueOf' ||
    (form === 'callback' &&
      op.args.some((slot) => link!.call.caller.valuesAt(slot).includes(link!.closure.value | WEAK)))
  )
    return true;
  if (!isNameless(edge)) return false;
  if (isMethodCall(edge)) return op.from !== THIS && !isData(caller, op.key);
  const origin = originOf(caller, op.from);
  if (origin & Origin.Parameter || !(origin & Origin.Fetched) || readOf(caller, op.from)) return false;
  const source = writerOf(caller, op.from);
  return !source || !isData(caller, keyOf(source));
};

/** A package keeps the callbacks of all its users in tables, and a guess at what it takes from one is seldom right. */
export const isInsidePackage: Refutation = ({ edge: { caller, op, form, guess, isWeak } }) => {
  if (guess === '' || caller.module.isOwn) return false;
  const callsVariable = op.code === Code.Call ? form === 'call' : form === 'indirect';
  return !isWeak || !callsVariable || (originOf(caller, op.from) & Origin.Fetched) !== 0;
};
