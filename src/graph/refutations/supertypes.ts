/**
 * A method that hands a call on to objects of its own supertype may be that of a tree, or only of a wrapper or a list of
 * listeners. The type admits the class either way, so it takes more than that to say that one is put into another.
 */
import { Code, THIS } from '../../summary/ops.js';
import { isMethodCall } from '../cycles/edges.js';
import type { Closure } from '../flow/objects.js';
import { Kind, WEAK } from '../flow/values.js';
import { type LinkedFunction, outerMethod } from '../linked.js';
import { Origin, originOf } from '../text/origins.js';
import { describeReceiver, suggestsSameKind, wordBefore } from '../text/receivers.js';
import { type Doubt, REFUTED } from './refutation.js';

/** These name a part of the same kind, and as often what a wrapper stands for. */
const WRAPPED = /(inner|base|fallback)$/i;

/** It calls a method of that name on another object, itself or in a callback. */
function handsOn(method: LinkedFunction, key: string): boolean {
  const parts = [method];
  for (const { summary, module } of parts) {
    if (summary.ops.some(({ code, name, from }) => code === Code.Invoke && name === key && from !== THIS)) return true;
    for (const { code, index } of summary.ops) if (code === Code.Closure) parts.push(module.functions[index]!);
  }
  return false;
}

/** A tree is made from its parts, where a registry starts empty. */
function isMadeFrom({ fn }: Closure, field: string): boolean {
  return fn.summary.ops.some(
    ({ code, from, name, value }) =>
      code === Code.Store && from === THIS && name === field && (originOf(fn, value) & Origin.Derived) !== 0,
  );
}

export const nestsOnlyByType: Doubt = ({ edge, link }, { flow: { objects, heap, contexts }, bearers }) => {
  const { caller, callee, op } = edge;
  const method = outerMethod(caller);
  const [home, holder] = [link?.closure.home, bearers.prototypeOf(method)?.owner];
  if (!link || !home?.owner || !holder || !isMethodCall(edge) || op.from === THIS) return '';
  if (callee !== method && !(method.name.endsWith(`.${op.name}`) && handsOn(callee, op.name))) return '';
  const receivers = link.call.caller.valuesAt(op.from);
  const shown = receivers.filter((value) => heap.chainOf(objects.of(value)).has(home));
  if (!receivers.some((value) => objects.kindOf(value) === Kind.Declared) || shown.some((value) => !(value & WEAK)))
    return '';

  const { name, way } = describeReceiver(caller, op);
  const words = [name, wordBefore(caller, op)].filter(suggestsSameKind);
  const isKept = (originOf(caller, op.from) & (Origin.Kept | Origin.Listener)) !== 0;
  if (!isKept || words.some((word) => !WRAPPED.test(word))) return '';
  const why = 'only the declared type of its receiver says that it may be of that class';
  if (shown.length > 0) return why;
  // Where the program makes the holder, what it puts there is seen. A container puts nothing into itself.
  const isMade = contexts.contextsOf(holder.fn).some(({ callers }) => callers > 0);
  if (isMade || bearers.types.classOf(method)?.declaration.injected) return REFUTED;
  if (words.length > 0 || (way === 'element' && isMadeFrom(holder, name))) return '';
  return way === 'element' || way === 'lookup' ? why : REFUTED;
};
