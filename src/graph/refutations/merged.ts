/** One object stands for many of a class, so what is done to one of them seems to be done to all. */
import { isMethodCall } from '../cycles/edges.js';
import type { HeapObject } from '../flow/objects.js';
import type { Doubt } from './refutation.js';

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
