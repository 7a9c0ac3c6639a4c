/** What a function's own tests say of a receiver, where they are calls that no value explains. */
import { isCall, type Op } from '../../summary/ops.js';
import { type LinkedFunction, outerMethod } from '../linked.js';
import { calleeWord, readOf } from './receivers.js';

/** `if (isOperator(this.value)) return this.value.describe()`, in a method of `Operator`. */
export function isTestedForOwnClass(caller: LinkedFunction, { from, start, branch }: Op): boolean {
  if (branch < 0) return false;
  const [owner, method] = outerMethod(caller).name.split('.');
  if (method === undefined) return false;
  const read = readOf(caller, from);
  const isReceiver = (slot: number): boolean => {
    const other = read && readOf(caller, slot);
    return slot === from || (other !== undefined && other.from === read!.from && other.name === read!.name);
  };
  return caller.summary.ops.some(
    (test) =>
      isCall(test) && test.end <= start && calleeWord(caller, test) === `is${owner}` && test.args.some(isReceiver),
  );
}
