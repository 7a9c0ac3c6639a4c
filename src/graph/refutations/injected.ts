/**
 * A container cannot hand an object to itself. So what `@inject(Tree) tree` holds is not of the class that declares the
 * field, even if that class implements `Tree` too.
 */
import { Code } from '../../summary/ops.js';
import { isThis, readOf, SAME_KIND } from '../text/receivers.js';
import type { Refutation } from './refutation.js';

export const reachesItsHolder: Refutation = ({ edge: { caller, callee, op } }, { bearers: { types } }) => {
  const holder = op.code === Code.Invoke || op.code === Code.Load ? types.classOf(caller) : undefined;
  const read = holder?.declaration.injected && readOf(caller, op.from);
  if (!read || !holder.declaration.injected!.includes(read.name) || SAME_KIND.test(read.name)) return false;
  const reached = isThis(caller, read.from) ? types.classOf(callee) : undefined;
  return reached !== undefined && types.lineageOf(reached).includes(holder);
};
