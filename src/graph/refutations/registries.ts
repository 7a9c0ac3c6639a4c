/**
 * A package keeps what its users register, such as an editor's modes, in a table at its top level. An entry that asks the
 * package for one by a name which is not known is asking for another.
 */
import { Code, NONE, THIS } from '../../summary/ops.js';
import { writerOf } from '../text/receivers.js';
import { keyOf, textsAt } from './lookups.js';
import type { Refutation } from './refutation.js';

export const isFromRegistry: Refutation = ({ edge: { caller, callee, op, form }, link }, { flow }) => {
  if (!link || caller.module.isOwn || !callee.module.isOwn || form !== 'call') return false;
  const read = op.code === Code.Call ? writerOf(caller, op.from) : op;
  const table =
    read && keyOf(read) !== NONE ? caller.summary.captures.find(({ slot }) => slot === read.from) : undefined;
  if (!table || textsAt(flow, link.call.caller, keyOf(read!)).length > 0) return false;
  // The function that a UMD bundle is wrapped in is its top level.
  return flow.contexts
    .contextsOf(caller.module.functions[table.owner]!)
    .every(({ creator }) => !creator || creator.caller.root.fn === caller.module.functions[0]);
};

/** A table of classes may have its `resolve` beside them, and `new Class()` is not meant for that. */
export const constructsHelper: Refutation = ({ edge: { caller, callee, op, form } }) =>
  form === 'new' &&
  caller === callee &&
  /^[a-z]\w*$/.test(callee.name) &&
  writerOf(caller, op.from) !== undefined &&
  !callee.summary.ops.some(({ from }) => from === THIS);
