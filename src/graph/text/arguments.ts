/** Whether the arguments that a call is written with suit a function's parameters. */
import { Code, NONE, type Op } from '../../summary/ops.js';
import type { LinkedFunction } from '../linked.js';

const spreads = ({ summary }: LinkedFunction, { args, start }: Op): boolean =>
  summary.ops.some((op) => op.code === Code.Iterate && op.start > start && args.includes(op.to));

/** `view.scrollTo(0, top)` is not `scrollTo(options)`. */
export function hasSpareArguments(caller: LinkedFunction, op: Op, { summary }: LinkedFunction): boolean {
  const takesAny = summary.rest !== NONE || summary.argumentsObject !== NONE;
  return !takesAny && op.args.length > summary.params.length && !spreads(caller, op);
}

/** `add(id, hook) { this.find(id).add(hook) }` calls a method with other parameters than its own. */
export function shiftsArguments({ summary: { params } }: LinkedFunction, { args }: Op): boolean {
  return args.length < params.length && args.some((slot, position) => slot !== NONE && params.indexOf(slot) > position);
}
