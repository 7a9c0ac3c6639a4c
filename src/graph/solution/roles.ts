/** What part the caller plays in a call, from which the members of a cycle are told from its helpers. */
import { Code, NONE, type Slot } from '../../summary/ops.js';
import type { Edge, Role } from '../cycles/edges.js';
import type { Link } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { functionOf } from '../flow/objects.js';
import { Kind, type Value } from '../flow/values.js';
import type { LinkedFunction } from '../linked.js';
import { Origin, originOf } from '../text/origins.js';

const HANDED = Origin.Parameter | Origin.Listener;

export function roleOf({ call, closure }: Link): Role {
  const { op, form, caller } = call;
  const isHanded = (slot: Slot): boolean => (originOf(caller.fn, slot) & HANDED) !== 0;
  const isDirect = op.code === Code.Call || op.code === Code.New || (form === 'indirect' && op.code === Code.Invoke);
  const isElement = op.code === Code.Invoke && op.name === '' && originOf(caller.fn, op.from) & Origin.Parameter;
  if ((isDirect && isHanded(op.from)) || (isElement && caller.fn.summary.rest !== NONE)) return 'calls';
  if (form !== 'callback' && form !== 'indirect') return 'own';
  if (op.args.some((slot) => isHanded(slot) && caller.valuesAt(slot).some((value) => value >> 1 === closure.id)))
    return 'calls';
  return closure.fn.parent === caller.fn && closure.fn.summary.anonymous ? 'hands' : 'own';
}

/** A bound function, or a list of functions, stands for what it holds. */
export function functionsIn({ objects, network }: Flow, value: Value): LinkedFunction[] {
  const object = objects.of(value);
  const held =
    object.kind === Kind.Made ? object.internals?.get('target') : object.kind === Kind.Array ? object.all : undefined;
  return [value, ...network.valuesOf(held)].flatMap((each) => functionOf(objects.of(each)) ?? []);
}

export function describeRole(edge: Edge, link: Link, flow: Flow): void {
  const { op, form, caller } = link.call;
  edge.role = roleOf(link);
  if (form === 'callback') return;
  for (const slot of op.args) {
    for (const value of caller.valuesAt(slot)) {
      const kind = flow.objects.kindOf(value);
      const functions = kind === Kind.Array || kind >= Kind.Closure ? functionsIn(flow, value) : [];
      if (functions.length === 0) continue;
      if (originOf(caller.fn, slot) & (HANDED | Origin.Nested)) edge.handed = [...edge.handed, ...functions];
      else edge.named = [...edge.named, ...functions];
    }
  }
}
