/**
 * What a closure or a class was made from is older than it is, so following only such calls must end. They look like a
 * cycle where one variable holds each link of the chain in turn: `middleware.reduce((next, wrap) => wrap(next))`.
 */
import { Code, isOnSuper, NONE } from '../../summary/ops.js';
import type { LinkedFunction } from '../linked.js';
import type { Edge } from './edges.js';

/** The function that fixed the callee before the caller's closure existed, as a parameter or a saved original. */
function makerOf({ caller, callee, op, form }: Edge): LinkedFunction | undefined {
  if (op.code !== Code.Call && form !== 'indirect') return undefined;
  const { owner = 0, ownerSlot = NONE } = caller.summary.captures.find(({ slot }) => slot === op.from) ?? {};
  const maker = caller.module.functions[owner]!;
  const { reassigned, ops, params } = maker.summary;
  if (owner === 0 || reassigned.includes(ownerSlot)) return undefined;
  const source = ops.find(({ to }) => to === ownerSlot);
  if (!source) return params.includes(ownerSlot) ? maker : undefined;
  const isRead = source.code === Code.Load || source.code === Code.Save || source.name === 'bind';
  return isRead && encloses(callee, caller) && source.end <= callee.start ? maker : undefined;
}

function encloses(outer: LinkedFunction, inner: LinkedFunction): boolean {
  return outer.module === inner.module && outer.start <= inner.start && outer.end >= inner.end;
}

/** A closure calls an earlier one of the same function. */
export function callsPredecessor(edge: Edge): boolean {
  const maker = encloses(edge.callee, edge.caller) ? makerOf(edge) : undefined;
  return maker !== undefined && maker.start < edge.callee.start;
}

export function isOnlyChain(cycle: Edge[]): boolean {
  let onCycle: Set<LinkedFunction> | undefined;
  return cycle.every((edge) => {
    const { op, caller, callee, form } = edge;
    if (isOnSuper(op)) return true;
    // A trap that touches its target reaches the trap of an older proxy.
    if (caller === callee && edge.via.startsWith('proxy trap') && op.from === caller.summary.params[0]) return true;
    if (form === 'callback' && callee.parent === caller && callee.summary.anonymous) return true;
    const maker = makerOf(edge);
    return maker !== undefined && !(onCycle ??= new Set(cycle.map((each) => each.caller))).has(maker);
  });
}
