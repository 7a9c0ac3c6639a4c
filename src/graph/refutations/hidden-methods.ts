/** After `this.save = debounce(this.save)` in the constructor, `this.save()` runs the method only if its wrapper does. */
import { Code, Flag, isCall, NONE, THIS } from '../../summary/ops.js';
import { isMethodCall } from '../cycles/edges.js';
import type { LinkedFunction } from '../linked.js';
import { writerOf } from '../text/receivers.js';
import type { Refutation } from './refutation.js';

function wrapsMethod(constructor: LinkedFunction, method: string): boolean {
  return constructor.summary.ops.some(({ code, from, name, value, flags }) => {
    if (code !== Code.Store || from !== THIS || name !== method || flags & Flag.Conditional) return false;
    const patch = writerOf(constructor, value);
    const wrapper = patch?.code === Code.Patch ? writerOf(constructor, patch.from) : undefined;
    return wrapper !== undefined && isCall(wrapper) && wrapper.name !== 'bind';
  });
}

export const isHiddenByWrapper: Refutation = ({ edge, link }) => {
  const { caller, op } = edge;
  const constructor = link?.closure.home?.owner?.fn;
  if (!constructor || caller === constructor || !isMethodCall(edge) || op.value !== NONE) return false;
  // Where the wrapper is not known, the method stands in for it.
  const reachesWrapper = link.call.caller.links.some(
    ({ call, closure }) => call.op === op && (call.depth > 0 || closure.home?.owner === undefined),
  );
  return reachesWrapper && wrapsMethod(constructor, op.name);
};
