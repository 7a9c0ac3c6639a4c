/**
 * `get title() { return this.model.title }` stands for another kind of object. Merged values put many a facade into its own
 * class, so it takes a place in the code that does.
 */
import { Code, Flag, getterKey, THIS } from '../../summary/ops.js';
import { type Edge, isMethodCall } from '../cycles/edges.js';
import type { Call } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import type { HeapObject } from '../flow/objects.js';
import { type Value, WEAK } from '../flow/values.js';
import { isCalled } from '../linked.js';
import { Origin, originOf } from '../text/origins.js';
import { describeReceiver, suggestsSameKind } from '../text/receivers.js';
import { callsOf } from './callees.js';
import { type Doubt, REFUTED } from './refutation.js';

/** `access = new Strict(access)` */
const replacesItsArgument = ({ caller, op }: Call): boolean =>
  caller.fn.summary.ops.some(({ code, from }) => code === Code.Patch && from === op.to);

function instancesAmong({ objects, heap }: Flow, values: readonly Value[], prototype: HeapObject): HeapObject[] {
  const sure = values.flatMap((value) => (value & WEAK ? [] : objects.of(value)));
  return sure.filter((object) => heap.chainOf(object).has(prototype));
}

function alwaysHandsOn({ caller, callee, op }: Edge, { heap }: Flow, prototype: HeapObject): boolean {
  if (caller !== callee || op.from === THIS || op.flags & Flag.Conditional || !isCalled(callee, op.name)) return false;
  const { name, way, isField } = describeReceiver(caller, op);
  return isField === true && !way && !suggestsSameKind(name) && !heap.isWritten(prototype, getterKey(name));
}

export const isFacade: Doubt = ({ edge, link }, { flow }) => {
  const prototype = link?.closure.home;
  const owner = prototype?.owner;
  if (!link || !owner || !alwaysHandsOn(edge, flow, prototype)) return '';
  const makerOf = ({ caller }: Call): HeapObject | undefined => caller.closure?.home;
  const isGivenOne = ({ caller, op }: Call, except: Origin | 0): boolean =>
    op.args.some(
      (slot) =>
        !(originOf(caller.fn, slot) & except) && instancesAmong(flow, caller.valuesAt(slot), prototype).length > 0,
    );
  const constructions = callsOf(flow, owner.fn);
  // `new Log(new Log(out))`, and `view(path) { return new Store(this, path) }`, but not `new Row(this.row.clone())`.
  const nests = (call: Call): boolean =>
    makerOf(call) === prototype
      ? !call.op.args.every((slot) => originOf(call.caller.fn, slot) & Origin.Fetched)
      : makerOf(call) !== owner && isGivenOne(call, 0) && !replacesItsArgument(call);
  if (constructions.some(nests)) return '';

  const held = instancesAmong(flow, link.call.caller.valuesAt(edge.op.from), prototype);
  if (held.every((object) => object.isShared || object === owner.representative)) return REFUTED;
  if (constructions.length === 0 || constructions.some((call) => makerOf(call) !== owner)) return '';
  // `Row.of(this.table.first())` wraps a facade only if `table` is one, which is what is in doubt.
  const factories = new Set(constructions.map(({ caller }) => caller.fn));
  return [...factories].some((fn) => callsOf(flow, fn).some((call) => isGivenOne(call, Origin.Kept))) ? '' : REFUTED;
};

/** A wrapper that takes the place of what it wraps is kept out of itself by its age, which a representative does not have. */
export const wrapsItself: Doubt = ({ edge, link }, { flow: { contexts } }) => {
  const owner = edge.caller === edge.callee && isMethodCall(edge) ? link?.closure.home?.owner : undefined;
  if (!owner?.representative || !link!.call.caller.valuesAt(edge.op.from).includes(owner.representative.value))
    return '';
  const makers = contexts.contextsOf(owner.fn).flatMap(({ creator }) => creator ?? []);
  return makers.length > 0 && makers.every(replacesItsArgument) ? REFUTED : '';
};
