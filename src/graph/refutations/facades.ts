/**
 * `get title() { return this.model.title }` stands for another kind of object. Merged values put many a facade into its own
 * class, so it takes a place in the code that does.
 */
import { Code, Flag, getterKey, type Op, THIS } from '../../summary/ops.js';
import { type Edge, isMethodCall } from '../cycles/edges.js';
import type { Call } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import type { HeapObject } from '../flow/objects.js';
import { type Value, WEAK } from '../flow/values.js';
import { isCalled, type LinkedFunction } from '../linked.js';
import type { TypeTable } from '../linking/type-table.js';
import { Origin, originOf } from '../text/origins.js';
import { describeReceiver, suggestsSameKind, typeNamesAt } from '../text/receivers.js';
import { callsOf } from './callees.js';
import { type Doubt, type Refutation, REFUTED } from './refutation.js';

/** `access = new Strict(access)` */
const replacesItsArgument = ({ caller, op }: Call): boolean =>
  caller.fn.summary.ops.some(({ code, from }) => code === Code.Patch && from === op.to);

function instancesAmong({ objects, heap }: Flow, values: readonly Value[], prototype: HeapObject): HeapObject[] {
  const sure = values.flatMap((value) => (value & WEAK ? [] : objects.of(value)));
  return sure.filter((object) => heap.chainOf(object).has(prototype));
}

/** `?.` only allows for a missing model. */
const isBehindTest = (fn: LinkedFunction, { flags, branch }: Op): boolean =>
  (flags & Flag.Conditional) !== 0 && (branch >= 0 || fn.summary.calls > 1);

function alwaysHandsOn({ caller, callee, op }: Edge, { heap }: Flow, prototype: HeapObject): boolean {
  if (caller !== callee || op.from === THIS || isBehindTest(caller, op) || !isCalled(callee, op.name)) return false;
  const { name, way, isField } = describeReceiver(caller, op);
  return (
    name !== '' && (!way || isField === true) && !suggestsSameKind(name) && !heap.isWritten(prototype, getterKey(name))
  );
}

/** The constructor fills the field with one of its arguments. */
const isGiven = ({ summary: { ops, params } }: LinkedFunction, field: string): boolean =>
  ops.some(
    ({ code, from, name, flags, value }) =>
      code === Code.Store && from === THIS && (name === field || flags & Flag.Computed) && params.includes(value),
  );

/** The constructor is declared to take other types than that of the method's class. */
function takesOtherTypes(constructor: LinkedFunction, method: LinkedFunction, types: TypeTable): boolean {
  const own = types.classOf(method);
  const lineage = own ? types.lineageOf(own) : [];
  const written = constructor.summary.params.map((slot) => typeNamesAt(constructor, slot));
  const isOther = (name: string): boolean => {
    const type = types.find(constructor.module, name);
    const isRelated = type && (lineage.includes(type) || types.lineageOf(type).includes(own!));
    if (type) return type.declaration.alternatives.length === 0 && !isRelated;
    // Of a package's type only the name is known, which a class that says what it implements would have given.
    const named = lineage.flatMap(({ declaration }) => declaration.supertypes);
    const isImported = constructor.module.summary.typeImports.some((entry) => entry.name === name);
    return isImported && named.length > 0 && !named.includes(name);
  };
  return own !== undefined && written.length > 0 && written.every((names) => names.length > 0 && names.every(isOther));
}

/**
 * A facade has the members of what it stands for, and its constructor says which type that is. Any class may fit a type
 * without saying so, so this rules out only another facade, and one that says what it implements.
 */
export const holdsAnotherType: Refutation = ({ edge: { caller, callee, op } }, { flow, bearers }) => {
  const [prototype, other] = [bearers.prototypeOf(caller), bearers.prototypeOf(callee)?.owner];
  if (!prototype?.owner || !other || op.from === THIS || !isCalled(callee, op.name)) return false;
  const { name, isField } = describeReceiver(caller, op);
  if (!isField || suggestsSameKind(name) || !isGiven(prototype.owner.fn, name)) return false;
  const isMirrored = [op.name, getterKey(op.name)].some((key) => flow.heap.isWritten(prototype, key));
  if (!isMirrored || !flow.types.classOf(callee)?.declaration.supertypes.length) return false;
  return [prototype.owner, other].every(({ fn }) => takesOtherTypes(fn, callee, flow.types));
};

export const isFacade: Doubt = ({ edge, link }, { flow }) => {
  const prototype = link?.closure.home;
  const owner = prototype?.owner;
  if (!link || !owner || !alwaysHandsOn(edge, flow, prototype)) return '';
  const held = instancesAmong(flow, link.call.caller.valuesAt(edge.op.from), prototype);
  // No constructor shows what lies at the end of a longer path.
  if (!describeReceiver(edge.caller, edge.op).isField)
    return held.length === 1 && held[0] === owner.representative ? REFUTED : '';
  if (takesOtherTypes(owner.fn, owner.fn, flow.types)) return REFUTED;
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
