/** Whether the arguments that a call is written with suit a function's parameters. */
import { Code, Flag, NONE, type Op, type Slot } from '../../summary/ops.js';
import type { LinkedFunction } from '../linked.js';

const spreads = ({ summary }: LinkedFunction, { args, start }: Op): boolean =>
  summary.ops.some((op) => op.code === Code.Iterate && op.start > start && args.includes(op.to));

/** `view.scrollTo(0, top)` is not `scrollTo(options)`. */
export function hasSpareArguments(caller: LinkedFunction, op: Op, { summary }: LinkedFunction): boolean {
  const takesAny = summary.rest !== NONE || summary.argumentsObject !== NONE;
  return !takesAny && op.args.length > summary.params.length && !spreads(caller, op);
}

/** `node.extent()` is not `extent(graph) { graph.lookUp(this) }`, which would throw. */
export function lacksArguments(caller: LinkedFunction, op: Op, { summary }: LinkedFunction): boolean {
  const missing = summary.params.slice(op.args.length).filter((slot) => !summary.ops.some(({ to }) => to === slot));
  const needsOne = ({ code, from, flags }: Op): boolean =>
    code === Code.Invoke && !(flags & (Flag.Conditional | Flag.InTry)) && missing.includes(from);
  return summary.ops.some(needsOne) && !spreads(caller, op);
}

/** `add(id, hook) { this.find(id).add(hook) }` calls a method with other parameters than its own. */
export function shiftsArguments(caller: LinkedFunction, { args }: Op, method: LinkedFunction): boolean {
  const { params } = method.summary;
  const inMethod = (slot: Slot): Slot =>
    caller === method
      ? slot
      : (caller.summary.captures.find((each) => each.slot === slot && each.owner === method.index)?.ownerSlot ?? NONE);
  return (
    args.length < params.length &&
    args.map(inMethod).some((slot, position) => slot !== NONE && params.indexOf(slot) > position)
  );
}
