/** Finds the callees of a method call. */
import { Flag, THIS } from '../../summary/ops.js';
import type { Access } from './access.js';
import type { Agenda } from './agenda.js';
import type { Boundary } from './boundary.js';
import type { Call } from './context.js';
import type { Heap } from './heap.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import type { Data, HeapObject } from './objects.js';
import { Reached } from './reached.js';
import { Kind, type Value, WEAK } from './values.js';

/** Knows the classes that an object of a declared type may be of. */
export interface Subtypes {
  invoke(call: Call, declared: Data, name: string, weak: number): void;
}

export class Invoking {
  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly heap: Heap,
    private readonly agenda: Agenda,
    private readonly access: Access,
    private readonly boundary: Boundary,
    private readonly subtypes: Subtypes,
  ) {}

  private invokeNamed(call: Call, value: Value, object: HeapObject, name: string): void {
    const { network, heap } = this;
    const { caller, op } = call;
    const { accessors, assigned } = caller.account.island;
    const receiver = caller.optionalCell(op.value) ?? network.cellOf(value);
    const weak = value & WEAK;
    if (object.kind === Kind.Proxy) {
      const callees = network.newCell();
      this.access.load(call, value & ~WEAK, name, callees, receiver);
      return this.agenda.callAll(call, callees, receiver, weak);
    }
    // What the names in other modules add comes last, so that it changes nothing where it finds nothing.
    const fixed = object.kind === Kind.Declared ? undefined : heap.fixedMethod(object, name);
    if (fixed !== undefined) this.agenda.arrivals.push({ call, callee: fixed | weak, receiver });
    if (object.kind === Kind.Declared) this.subtypes.invoke(call, object, name, weak);
    else if (fixed === undefined || assigned.has(name) || object.kind === Kind.Native)
      this.agenda.callAll(call, heap.view(object, name), receiver, weak);
    if (accessors.has(name)) {
      const callees = network.newCell();
      this.access.runGetter(call, value & ~WEAK, name, callees, receiver);
      this.agenda.callAll(call, callees, receiver, weak);
    }
  }

  invoke(call: Call, value: Value): void {
    const { network } = this;
    const { op } = call;
    const object = this.objects.of(value);
    if (object.kind === Kind.Text) return;
    if (object.kind === Kind.Overflow) {
      if (call.result) network.add(call.result, value | WEAK);
      return call.markOverflow(value);
    }
    if (object.kind === Kind.Opaque || object.kind === Kind.Native) call.markReached(Reached.Foreign);
    if (object.kind === Kind.Declared && !(value & WEAK)) call.markReached(Reached.Declared);
    if (object.kind === Kind.Opaque) return this.boundary.callOpaque(call, object);
    const beyond = object.kind === Kind.Native && !object.name.includes(':') && this.objects.beyond(object);
    if (beyond && call.result) network.add(call.result, beyond.value);

    if (op.flags & Flag.Computed) this.invokeKeyed(call, value);
    else this.invokeNamed(call, value, object, op.name);
  }

  private invokeKeyed(call: Call, value: Value): void {
    const { network } = this;
    this.agenda.withKeys(call.caller.optionalCell(call.op.key), (key, isUnsure) => {
      const callees = network.newCell();
      this.access.loadKeyed(call, value, isUnsure ? undefined : key, callees);
      if (key === undefined) this.access.loadAnyMethod(call, value, callees);
      // Where no call says what `this` is, it may be an instance that a framework makes from the literal, and no table.
      const isAssumed = key === undefined && call.op.from === THIS && !call.caller.creator;
      this.agenda.callAll(call, callees, network.cellOf(value), isAssumed ? WEAK : 0);
    });
  }
}
