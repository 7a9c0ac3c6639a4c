/** What a function's text says of whether it calls the functions that it is given. */
import { Code, Flag, NONE, type Op } from '../../summary/ops.js';
import type { FunctionSummary } from '../../summary/summary.js';
import type { LinkedFunction } from '../linked.js';
import { mentionsWalk } from './iterating.js';
import { isFactory } from './plans.js';

function runsParameter({ summary, module, index }: LinkedFunction, position: number): boolean {
  const slot = summary.params[position] ?? NONE;
  if (slot === NONE || summary.async) return false;
  if (
    summary.ops.some(
      (op) =>
        op.value === slot || (op.args.includes(slot) && op.code === Code.Invoke && /^(push|add|set|on)/.test(op.name)),
    )
  )
    return false;
  const calls = (ops: Op[], callee: number): boolean =>
    ops.some(
      (op) =>
        op.from === callee && (op.code === Code.Call || (op.code === Code.Invoke && /^(call|apply)$/.test(op.name))),
    );
  if (calls(summary.ops, slot)) return true;
  if (isFactory(summary)) return false;
  if (summary.ops.some((op) => op.args.includes(slot) && mentionsWalk(op.name))) return true;
  return summary.ops.some((op) => {
    const taker = op.code === Code.Closure ? summary.ops.find((other) => other.args.includes(op.to)) : undefined;
    const inner = taker && mentionsWalk(taker.name) ? module.functions[op.index]!.summary : undefined;
    return inner?.captures.some(
      (capture) => capture.owner === index && capture.ownerSlot === slot && calls(inner.ops, capture.slot),
    );
  });
}

const answers = new WeakMap<FunctionSummary, boolean[]>();

/** It calls that parameter, itself or in a callback, and keeps it nowhere. */
export function mayRunArgument(fn: LinkedFunction, position: number): boolean {
  const known = answers.get(fn.summary) ?? answers.set(fn.summary, []).get(fn.summary)!;
  return (known[position] ??= runsParameter(fn, position));
}

/** It calls a variable that may hold any function, itself or in a callback. */
export function callsValues({ summary, module }: LinkedFunction): boolean {
  const has = ({ ops }: FunctionSummary): boolean =>
    ops.some(({ code, flags, from }) => {
      const source = code === Code.Call ? ops.find(({ to }) => to === from) : undefined;
      if (code !== Code.Call || source?.code === Code.Global || source?.code === Code.Import) return false;
      return source !== undefined || !(flags & Flag.Fixed);
    });
  return (
    has(summary) ||
    summary.ops.some(({ code, index }) => code === Code.Closure && has(module.functions[index]!.summary))
  );
}
