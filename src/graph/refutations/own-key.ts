/** A key that is not known seldom names the function that looks it up. */
import { Code, Flag, NONE, THIS, WILDCARD } from '../../summary/ops.js';
import { isCalled, outerMethod } from '../linked.js';
import { readOf, writerOf } from '../text/receivers.js';
import { textsAt } from './lookups.js';
import { handsOnAsGiven } from './no-progress.js';
import type { Refutation } from './refutation.js';

/** `run(action, options) { this[action](options) }` would never end if it did. Nor does `this.dispatch()` mean `actions[INIT]`. */
export const choosesItself: Refutation = ({ edge, link }, { flow }) => {
  const { caller, callee, op, isWeak } = edge;
  if ((caller !== callee && outerMethod(caller) !== callee) || !link || edge.form === 'callback') return false;
  const isDetached = op.code === Code.Call || op.name === 'call' || op.name === 'apply';
  const read = isDetached ? writerOf(caller, op.from) : op;
  if (!read || (read.code !== Code.Invoke && read.code !== Code.Load) || (isDetached && read.from !== THIS))
    return false;
  if (!(read.flags & Flag.Computed))
    return isWeak && read.from === THIS && !isCalled(callee, read.name) && link.closure.patchRank === 0;
  const keys = textsAt(flow, link.call.caller, read.key);
  if (isWeak) return !keys.some((key) => key.startsWith('@@') || isCalled(callee, key));
  // A function that is put into a table is there to be chosen. A method is beside the others anyway.
  const isBeside = read.from === THIS || callee.name.includes('.');
  return isBeside && keys.every((key) => key.includes(WILDCARD)) && handsOnAsGiven(edge);
};

/** `this[setState]()`, where the symbol comes from a package that was not read, names one function and chooses none. */
export const hasConstantKey: Refutation = ({ edge: { caller, op }, link }, { flow }) => {
  if (op.key === NONE || textsAt(flow, link!.call.caller, op.key).length > 0) return false;
  const slot = readOf(caller, op.key)?.from ?? op.key;
  return caller.summary.ops.some(({ code, to }) => code === Code.Import && to === slot);
};
