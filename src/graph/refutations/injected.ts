/**
 * A container cannot hand an object to itself. So what `@inject(Tree) tree` holds is not of the class that declares the
 * field, even if that class implements `Tree` too.
 */
import { Code, THIS } from '../../summary/ops.js';
import { readOf, SAME_KIND } from '../text/receivers.js';
import type { Refutation } from './refutation.js';

export const reachesItsHolder: Refutation = ({ edge: { caller, callee, op } }, { bearers: { types } }) => {
  const holder = op.code === Code.Invoke || op.code === Code.Load ? types.classOf(caller) : undefined;
  const read = holder?.declaration.injected && readOf(caller, op.from);
  if (!read || !holder.declaration.injected!.includes(read.name) || SAME_KIND.test(read.name)) return false;
  const isOwnField =
    read.from === THIS || caller.summary.captures.some((c) => c.slot === read.from && c.ownerSlot === THIS);
  const reached = isOwnField ? types.classOf(callee) : undefined;
  return reached !== undefined && types.lineageOf(reached).includes(holder);
};
