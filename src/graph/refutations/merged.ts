/** One object stands for many of a class, so what is done to one of them seems to be done to all. */
import { Code, Flag, type Slot, THIS } from '../../summary/ops.js';
import { isMethodCall } from '../cycles/edges.js';
import type { Call, Context } from '../flow/context.js';
import type { HeapObject } from '../flow/objects.js';
import { WEAK } from '../flow/values.js';
import { isCalled } from '../linked.js';
import { describeReceiver, suggestsSameKind } from '../text/receivers.js';
import { type Doubt, REFUTED } from './refutation.js';

/** What was put in place of a method on one of them is not on the others. */
export const callsAnothersReplacement: Doubt = ({ edge, link }, { flow: { objects, heap } }) => {
  const home = link && isMethodCall(edge) ? link.closure.home : undefined;
  if (!home || home.owner || objects.classOf(home)) return '';
  const hasMethod = ({ owner, writes }: HeapObject): boolean =>
    owner !== undefined && writes?.some(({ name }) => name === edge.op.name) === true;
  const receivers = link!.call.caller.valuesAt(edge.op.from).map((value) => objects.of(value));
  const isMerged = receivers.every((receiver) => receiver.isShared && [...heap.chainOf(receiver)].some(hasMethod));
  return receivers.length > 0 && isMerged
    ? 'its receiver stands for many objects, and only some have that function'
    : '';
};

/** `get title() { return this.model.title }` stands for another kind of object, unless a single one is seen in another. */
export const isFacade: Doubt = ({ edge: { caller, callee, op }, link }, { flow: { objects, heap, contexts } }) => {
  const home = link?.closure.home;
  if (caller !== callee || !home?.owner || op.from === THIS || !isCalled(callee, op.name)) return '';
  const { name, way, isField } = describeReceiver(caller, op);
  if (!isField || way || op.flags & Flag.Conditional || suggestsSameKind(name)) return '';
  const { fn, representative } = home.owner;
  const ofClassAt = (context: Context, slot: Slot): HeapObject[] =>
    context.valuesAt(slot).flatMap((value) => {
      const object = objects.of(value);
      return !(value & WEAK) && heap.chainOf(object).has(home) ? object : [];
    });
  const isApart = (object: HeapObject): boolean => !object.isShared && object !== representative;
  // `new Log(new Log(out))`, and `view(path) { return new Store(this, path) }`. A static factory decides what it wraps.
  const nests = (context: Context): boolean => {
    const maker = context.creator?.caller.closure?.home;
    const isGivenOne = fn.summary.params.some((slot) => ofClassAt(context, slot).length > 0);
    return maker === home || (maker !== home.owner && isGivenOne);
  };
  return ofClassAt(link!.call.caller, op.from).some(isApart) || contexts.contextsOf(fn).some(nests) ? '' : REFUTED;
};

/** `access = new Strict(access)` */
const replacesItsArgument = ({ caller, op }: Call): boolean =>
  caller.fn.summary.ops.some(({ code, from }) => code === Code.Patch && from === op.to);

/** A wrapper that takes the place of what it wraps is kept out of itself by its age, which such an object does not have. */
export const wrapsItself: Doubt = ({ edge, link }, { flow: { contexts } }) => {
  const owner = edge.caller === edge.callee && isMethodCall(edge) ? link?.closure.home?.owner : undefined;
  if (!owner?.representative || !link!.call.caller.valuesAt(edge.op.from).includes(owner.representative.value))
    return '';
  const makers = contexts.contextsOf(owner.fn).flatMap(({ creator }) => creator ?? []);
  return makers.length > 0 && makers.every(replacesItsArgument) ? REFUTED : '';
};
