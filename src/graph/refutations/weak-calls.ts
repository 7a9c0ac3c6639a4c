/**
 * A weak value may be anything that an unknown key or a shared context let through. A call of one is kept as a guess only
 * where the text does not speak against it.
 */
import { Code, Flag, NONE, type Slot, THIS } from '../../summary/ops.js';
import { methodRound } from '../flow/context.js';
import { WEAK } from '../flow/values.js';
import type { LinkedFunction } from '../linked.js';
import { Origin, originOf } from '../text/origins.js';
import { readOf } from '../text/receivers.js';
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

/** `const inner = compile(part); return () => inner()` calls what was there before it was made. */
export const callsOlderSelf: Refutation = ({ edge: { caller, callee, op } }) => {
  const capture = caller === callee ? caller.summary.captures.find(({ slot }) => slot === op.from) : undefined;
  if (!capture || op.code !== Code.Call) return false;
  const { ops, reassigned } = caller.module.functions[capture.owner]!.summary;
  return (
    !reassigned.includes(capture.ownerSlot) &&
    ops.some(({ to, end }) => to === capture.ownerSlot && end <= caller.summary.madeAt)
  );
};

/** Signals that were not kept apart, and an emitter that stands for many, have each other's listeners. */
export const callsListener: Refutation = ({ edge: { caller, op, form }, link }, { flow: { objects } }) => {
  if (!(originOf(caller, op.from) & Origin.Listener)) return false;
  if (op.code === Code.Call || form === 'indirect') return true;
  const method = methodRound(link!.call.caller);
  return method.creator === undefined && method.valuesAt(THIS).some((value) => objects.of(value).isShared);
};

/** `table[node.type]`, or `table.get(type)` where the type is a parameter. */
function isChosenByData(caller: LinkedFunction, slot: Slot): boolean {
  const source = caller.summary.ops.find(({ to }) => to === slot);
  const key = source ? keyOf(source) : NONE;
  return key !== NONE && (readOf(caller, key) !== undefined || (originOf(caller, key) & Origin.Parameter) !== 0);
}

/**
 * A bare value may well be the function that the caller was handed, one that it names, or the entry that its data chooses.
 * Any other is just one of all that some list or object holds.
 */
export const isFromAnywhere: Refutation = ({ edge: { caller, op, form }, link }) => {
  const isAccountedFor = (slot: Slot): boolean =>
    !(originOf(caller, slot) & Origin.Fetched) || readOf(caller, slot) !== undefined || isChosenByData(caller, slot);
  if (form === 'indirect' || (form === 'call' && op.code === Code.Call))
    return !(originOf(caller, op.from) & Origin.Parameter) && !isAccountedFor(op.from);
  const { call, closure } = link!;
  const holders =
    form === 'callback' ? op.args.filter((slot) => call.caller.valuesAt(slot).includes(closure.value | WEAK)) : [];
  return holders.length > 0 && !holders.some(isAccountedFor);
};

/** A package keeps the callbacks of all its users in tables, and a guess at what it takes from one is seldom right. */
export const isInsidePackage: Refutation = ({ edge: { caller, op, form, guess, isWeak } }) => {
  if (guess === '' || caller.module.isOwn) return false;
  const callsVariable = op.code === Code.Call ? form === 'call' : form === 'indirect';
  return !isWeak || !callsVariable || (originOf(caller, op.from) & Origin.Fetched) !== 0;
};
