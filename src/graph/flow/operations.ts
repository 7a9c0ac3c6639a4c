/** What each operation of a summary does, when a value reaches it. */
import { Code, Flag, NONE, type Op, type Slot, THIS, WILDCARD } from '../../summary/ops.js';
import { LIMITS } from '../limits.js';
import { BUILTINS } from '../builtins/table.js';
import type { LinkedFunction } from '../linked.js';
import { Matters, namesFunction } from '../text/plans.js';
import type { Access } from './access.js';
import type { Agenda } from './agenda.js';
import { Trait } from './cells.js';
import type { Context, Site } from './context.js';
import type { Copier } from './copier.js';
import { ANY_KEY, type Heap } from './heap.js';
import type { Invoking } from './invoking.js';
import type { Narrowing } from './narrowing.js';
import type { Network } from './network.js';
import { type HeapObject, isMessage } from './objects.js';
import type { ObjectTable } from './object-table.js';
import type { Patches } from './patches.js';
import type { Protocols } from './protocols.js';
import { type Cell, EXACT, Kind, type Value, WEAK } from './values.js';
import { callAt } from './written-call.js';

/** It mixes all that one object holds with all that another does. */
const multiplies = ({ code, flags }: Op): boolean =>
  code === Code.Store ||
  code === Code.Copy ||
  code === Code.Inherit ||
  (code === Code.Load && (flags & Flag.Computed) !== 0);

/** `if (!Array.prototype.find) Array.prototype.find = …` is not run where the built-in is there. */
function isPolyfill({ summary }: LinkedFunction, store: Op, object: HeapObject): boolean {
  if (object.kind !== Kind.Native || store.branch < 0 || !object.name.endsWith('.prototype')) return false;
  const isTest = ({ code, name, to, end }: Op): boolean =>
    code === Code.Load && name === store.name && to === NONE && end <= store.branch;
  return BUILTINS.has(`${object.name}.${store.name}`) && summary.ops.some(isTest);
}

export class Operations {
  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly heap: Heap,
    private readonly agenda: Agenda,
    private readonly access: Access,
    private readonly protocols: Protocols,
    private readonly copier: Copier,
    private readonly invoking: Invoking,
    private readonly patches: Patches,
    private readonly narrowing: Narrowing,
  ) {}

  private write(caller: Context, op: Op, value: Value, key: string | undefined): void {
    const object = this.objects.of(value);
    const source = caller.optionalCell(op.value);
    if (op.flags & Flag.Define) {
      const mode = (op.flags & Flag.Exact ? EXACT : 0) | (op.flags & Flag.Guessed ? WEAK : 0);
      // A field that holds nothing of interest still hides an inherited accessor.
      return this.heap.write(object, key ?? ANY_KEY, source ?? this.network.newCell(), (value & WEAK) | mode, true);
    }
    if (isPolyfill(caller.fn, op, object)) return;
    const isLeftWithShared = object.isShared && op.from !== THIS && namesFunction(caller.plan, op.value);
    this.access.store(
      { caller, op },
      value,
      key,
      source,
      (isLeftWithShared ? WEAK : 0) | (op.flags & Flag.Exact ? EXACT : 0),
    );
  }

  private store(caller: Context, op: Op, value: Value): void {
    const kind = this.objects.kindOf(value);
    // A write to a function or a global that is hardly there would spread too far.
    if (kind === Kind.Overflow || (value & WEAK && kind >= Kind.Text)) return;
    if (kind === Kind.Native && this.network.sizeOf(caller.existingCell(op.from)) > 1) return;
    if (!(op.flags & Flag.Computed)) this.write(caller, op, value, op.name);
    else if (op.key === NONE || kind === Kind.Array) this.write(caller, op, value, undefined);
    else this.writeAtKeys(caller, op, value);
  }

  private writeAtKeys(caller: Context, op: Op, value: Value): void {
    this.agenda.withKeys(caller.cell(op.key), (key) => this.write(caller, op, value, key));
  }

  /** A message's string is sure only while no other object is read beside it, as that may have any. */
  private doubtStrings(objects: Cell, { name }: Op, value: Value, to: Cell): void {
    if (this.network.sizeOf(objects) === 1 && !(value & WEAK)) return;
    if (this.hasString(value, name) || this.hasString(this.network.firstOf(objects)!, name))
      this.network.add(to, this.objects.text(WILDCARD).value);
  }

  private hasString(value: Value, name: string): boolean {
    const message = this.objects.of(value);
    return isMessage(message) && this.network.holdsText(this.heap.existingView(message, name));
  }

  private load(caller: Context, op: Op, value: Value): void {
    const { access } = this;
    const kind = this.objects.kindOf(value);
    const to = caller.usedCell(op.to);
    if (to && caller.plan.matters[op.to]! & Matters.Text) this.doubtStrings(caller.cell(op.from), op, value, to);
    if (kind === Kind.Overflow || kind === Kind.Opaque)
      return to && this.network.add(to, this.network.is(to, Trait.Called) ? value : value | WEAK);
    const isComputed = op.flags & Flag.Computed;
    if (!to && kind !== Kind.Proxy && (isComputed || !caller.account.island.accessors.has(op.name))) return;
    const site = { caller, op };
    if (!isComputed) access.load(site, value, op.name, to, caller.optionalCell(op.value));
    else if (op.key === NONE || kind === Kind.Array) access.loadKeyed(site, value, undefined, to);
    else this.loadAtKeys(site, value, to);
  }

  private loadAtKeys(site: Site, value: Value, to: Cell | undefined): void {
    this.agenda.withKeys(site.caller.cell(site.op.key), (key, isUnsure) => {
      this.access.loadKeyed(site, value, key, to);
      if (isUnsure) this.access.loadFunctions(this.heap.all(this.objects.of(value)), to, value & WEAK);
    });
  }

  private copy(caller: Context, op: Op, target: Value): void {
    if (this.objects.kindOf(target) === Kind.Overflow) return;
    const site = { caller, op };
    const sources = caller.optionalCell(op.value);
    this.agenda.withKeys(caller.optionalCell(op.key), (key) => {
      if (key === undefined) return this.copier.copy(site, target, sources, (op.flags & Flag.Define) !== 0);
      const values = this.network.newCell();
      this.network.watch(sources, (source) => this.access.loadKeyed(site, source, key, values));
      this.access.store(site, target, key, values);
    });
  }

  private fire(caller: Context, op: Op, value: Value): void {
    const { network, protocols } = this;
    switch (op.code) {
      case Code.Move: {
        if (op.flags & Flag.Tested) return this.narrowing.pass({ caller, op }, value);
        const isExact = op.flags & Flag.Exact && !caller.fn.summary.reassigned.includes(op.to);
        return network.pass(caller.cell(op.to), value, isExact ? EXACT : 0);
      }
      case Code.Load:
        return this.load(caller, op, value);
      case Code.Store:
        return this.store(caller, op, value);
      case Code.Call:
      case Code.New:
        return this.agenda.arrivals.push({
          call: callAt(caller, op),
          callee: value,
          receiver: caller.optionalCell(op.value),
        });
      case Code.Invoke:
        return this.invoking.invoke(callAt(caller, op), value);
      case Code.Iterate:
        return protocols.iterate({ caller, op }, value, op.name, caller.usedCell(op.to));
      case Code.Await:
        return protocols.awaitInto(value, caller.optionalCell(op.to));
      case Code.Coerce:
        return protocols.convert({ caller, op }, value, op.name);
      case Code.Copy:
        return this.copy(caller, op, value);
      case Code.Inherit:
        return this.access.inheritFrom(value, caller.optionalCell(op.value));
      case Code.Promise: {
        const promise = this.objects.data(Kind.Promise, op);
        this.heap.addElements(promise, protocols.settle(network.cellOf(value)));
        return network.add(caller.cell(op.to), promise.value);
      }
      case Code.Trap:
        if (this.objects.kindOf(value) === Kind.Proxy) this.access.runTrap({ caller, op }, value, op.name, []);
        return;
      case Code.Save:
        return this.patches.save(caller, op, value);
      case Code.Patch:
        return this.patches.patch(caller, op, value);
    }
  }

  /** Runs the operations that wait for the slot. `position` is how many values came before this one. */
  fireAll(context: Context, slot: Slot, value: Value, position: number): void {
    const uses = context.plan.uses[slot]!;
    const isPastTargets = position >= LIMITS.targets;
    if ('code' in uses) {
      if (!isPastTargets || !multiplies(uses)) this.fire(context, uses, value);
    } else {
      for (let i = 0; i < uses.length; i++)
        if (!isPastTargets || !multiplies(uses[i]!)) this.fire(context, uses[i]!, value);
    }
  }
}
