/**
 * A generic base class hands its subclasses whatever any of them holds. Where a variable or a field is annotated with a
 * class, a call on it does not reach the methods of that class's cousins, and is not guessed to reach a stranger's.
 */
import { NONE, THIS } from '../../summary/ops.js';
import { type Edge, isMethodCall } from '../cycles/edges.js';
import { outerMethod } from '../linked.js';
import { describeReceiver } from '../text/receivers.js';
import type { Refutation } from './refutation.js';

/** What the receiver, or the list that it is an element of, is annotated with. */
function writtenTypes({ caller, op }: Edge): string[] {
  const { types = [], name, way, isOfThis } = describeReceiver(caller, op);
  if (!isOfThis) return types;
  const [owner] = outerMethod(caller).name.split('.');
  const constructor = caller.module.functions.find((fn) => fn.kind === 'constructor' && fn.name === owner);
  const written = constructor?.summary.typed.flatMap(({ slot, field, types }) =>
    slot === THIS && field === name ? types : [],
  );
  return (written ?? []).flatMap((type) => (type.depth === Number(way === 'element') ? type.name : []));
}

export const contradictsAnnotation: Refutation = ({ edge }, { bearers }) => {
  const { types } = bearers;
  const { callee, op, form, guess } = edge;
  if (op.from === THIS || !(isMethodCall(edge) || form === 'getter' || form === 'setter')) return false;
  const reached = types.classOf(callee);
  // A literal's method is no class's, and a class that is not found may be any.
  if (!reached && (guess === '' || bearers.isOfClass(callee) || callee.kind === 'function' || callee.kind === 'arrow'))
    return false;
  const isOther = (name: string): boolean => {
    const written = types.find(edge.caller.module, name);
    if (!written || written.declaration.slot === NONE) return false;
    if (!reached) return true;
    const [one, other] = [types.lineageOf(written), types.lineageOf(reached)];
    // Without a class in common, a mixin may hide how they are related.
    const isKin = one.some((type) => type.declaration.slot !== NONE && other.includes(type));
    return (isKin || guess !== '') && !one.includes(reached) && !other.includes(written);
  };
  const names = writtenTypes(edge);
  return names.length > 0 && names.every(isOther);
};
