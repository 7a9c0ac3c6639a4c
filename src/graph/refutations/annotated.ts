/**
 * A generic base class hands its subclasses whatever any of them holds. Where one annotates what it is given with a class,
 * a call on that does not reach the methods of that class's cousins.
 */
import { NONE, THIS } from '../../summary/ops.js';
import { isMethodCall } from '../cycles/edges.js';
import { describeReceiver } from '../text/receivers.js';
import type { Refutation } from './refutation.js';

export const reachesCousin: Refutation = ({ edge }, { bearers: { types } }) => {
  const { caller, callee, op } = edge;
  if (!isMethodCall(edge) || op.from === THIS) return false;
  const reached = types.classOf(callee);
  const names = (reached && describeReceiver(caller, op).types) ?? [];
  const isCousin = (name: string): boolean => {
    const written = types.find(caller.module, name);
    if (!written || written.declaration.slot === NONE) return false;
    const [one, other] = [types.lineageOf(written), types.lineageOf(reached!)];
    // Without a class in common, a mixin may hide how they are related.
    const isKin = one.some((type) => type.declaration.slot !== NONE && other.includes(type));
    return isKin && !one.includes(reached!) && !other.includes(written);
  };
  return names.length > 0 && names.every(isCousin);
};
