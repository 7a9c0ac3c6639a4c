/** A declared type or a guess may bring back a class that a test has kept out of the receiver. */
import { Flag } from '../../summary/ops.js';
import { isMethodCall } from '../cycles/edges.js';
import { writerOf } from '../text/receivers.js';
import type { Refutation } from './refutation.js';

const EXCLUDES = Flag.Tested | Flag.Failed;

/** `if (node instanceof Group) pending.push(...node.children); else node.draw()` does not reach `Group.draw`. */
export const reachesExcludedClass: Refutation = ({ edge }, { flow, bearers }) => {
  const { caller, callee, op, form, from } = edge;
  const prototype = isMethodCall(edge) || form === 'getter' ? bearers.prototypeOf(callee) : undefined;
  if (!prototype) return false;
  for (
    let test = writerOf(caller, op.from);
    test && (test.flags & EXCLUDES) === EXCLUDES;
    test = writerOf(caller, test.from)
  ) {
    const classes = [...flow.heap.chainOf(prototype)].map(({ owner }) => owner?.value);
    const tested = flow.contexts.all[from]!.valuesAt(test.value);
    if (tested.length > 0 && tested.every((value) => classes.includes(value))) return true;
  }
  return false;
};
