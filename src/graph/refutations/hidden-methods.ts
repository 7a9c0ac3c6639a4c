/** A method that the constructor replaces is out of reach, though the prototype still has it. */
import { Code, Flag, isCall, NONE, type Op, THIS } from '../../summary/ops.js';
import { isMethodCall } from '../cycles/edges.js';
import type { LinkedFunction } from '../linked.js';
import { writerOf } from '../text/receivers.js';
import type { Refutation } from './refutation.js';

/** The calls whose results the constructor always puts in the method's place. */
function replacementsOf(constructor: LinkedFunction, method: string): Op[] {
  return constructor.summary.ops.flatMap(({ code, from, name, value, flags }) => {
    if (code !== Code.Store || from !== THIS || name !== method || flags & Flag.Conditional) return [];
    const patch = writerOf(constructor, value);
    const wrapper = patch?.code === Code.Patch ? writerOf(constructor, patch.from) : undefined;
    return wrapper && isCall(wrapper) ? wrapper : [];
  });
}

/** After `this.save = debounce(this.save)`, `this.save()` runs the method only if its wrapper does. */
export const isHiddenByWrapper: Refutation = ({ edge, link }) => {
  const { caller, op } = edge;
  const constructor = link?.closure.home?.owner?.fn;
  if (!constructor || caller === constructor || !isMethodCall(edge) || op.value !== NONE) return false;
  // Where the wrapper is not known, the method stands in for it.
  const reachesWrapper = link.call.caller.links.some(
    ({ call, closure }) => call.op === op && (call.depth > 0 || closure.home?.owner === undefined),
  );
  return reachesWrapper && replacementsOf(constructor, op.name).some(({ name }) => name !== 'bind');
};

/** After `this.save = this.save.bind(this)`, whoever is handed `this.save` cannot run the method on an object of their own. */
export const isHiddenByBinding: Refutation = ({ edge, link }, { flow: { objects, heap, network } }) => {
  const home = link?.closure.home;
  const name = edge.callee.name.slice(edge.callee.name.lastIndexOf('.') + 1);
  if (!home?.owner || !isMethodCall(edge) || edge.op.value !== NONE) return false;
  const receivers = network.valuesOf(link!.receiver);
  if (receivers.length === 0 || receivers.some((value) => heap.chainOf(objects.of(value)).has(home))) return false;
  return replacementsOf(home.owner.fn, name).some((call) => call.name === 'bind');
};
