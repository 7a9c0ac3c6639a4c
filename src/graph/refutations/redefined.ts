/** A lazy getter, or a stub for the first call, takes itself off its property. What it reads there afterwards is not itself. */
import { Code, NONE, type Op, type Slot, THIS } from '../../summary/ops.js';
import type { LinkedFunction } from '../linked.js';
import { writerOf } from '../text/receivers.js';
import type { Refutation } from './refutation.js';

/** The object and the key of a `delete` or a `defineProperty`. */
function propertyChangedBy({ code, name, from, key, args }: Op): [object: Slot, key: Slot] | undefined {
  if (code === Code.Trap && name === 'deleteProperty') return [from, key];
  return code === Code.Invoke && name === 'defineProperty' ? [args[0] ?? NONE, args[1] ?? NONE] : undefined;
}

function hasKey(fn: LinkedFunction, access: Op, key: Slot): boolean {
  const text = writerOf(fn, key);
  return text?.code === Code.Text ? text.name === access.name : key === access.key;
}

export const hasRedefinedItself: Refutation = ({ edge: { caller, callee, op, form } }) => {
  const access = form === 'indirect' ? writerOf(caller, op.from) : op;
  if (caller !== callee || !access) return false;
  return caller.summary.ops.some((change) => {
    const [object, key = NONE] = propertyChangedBy(change) ?? [];
    const isOnTheWay = change.end <= access.start && (change.branch < 0 || change.branch === access.branch);
    return (
      key !== NONE && isOnTheWay && (access.from === object || access.from === THIS) && hasKey(caller, access, key)
    );
  });
};
