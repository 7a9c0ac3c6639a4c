import type { Access } from '../flow/access.js';
import type { Agenda } from '../flow/agenda.js';
import type { Boundary } from '../flow/boundary.js';
import type { Args, Call, DerivedCall } from '../flow/context.js';
import type { Copier } from '../flow/copier.js';
import type { Heap } from '../flow/heap.js';
import type { LateAccessors } from '../flow/late-accessors.js';
import type { Linker } from '../flow/linker.js';
import type { Network } from '../flow/network.js';
import type { ObjectTable } from '../flow/object-table.js';
import type { Data, DataKind, HeapObject } from '../flow/objects.js';
import type { Protocols } from '../flow/protocols.js';
import { type Cell, type Value, WEAK } from '../flow/values.js';

/** What the language can do to objects, which is what built-ins are described in. They cannot make contexts. */
export interface Primitives {
  objects: ObjectTable;
  network: Network;
  heap: Heap;
  agenda: Agenda;
  linker: Linker;
  boundary: Boundary;
  access: Access;
  protocols: Protocols;
  copier: Copier;
  lateAccessors: LateAccessors;
}

/** One built-in at one call: what its behaviour is carried out with. */
export class Application {
  constructor(
    readonly primitives: Primitives,
    readonly call: Call,
    readonly name: string,
    readonly self: Cell,
  ) {}

  /** Calls back for each object that is or will be in the cell. */
  forEach(cell: Cell | undefined, visit: (object: HeapObject, weak: number, value: Value) => void): void {
    const { network, objects } = this.primitives;
    network.watch(cell, (value) => visit(objects.of(value), value & WEAK, value));
  }

  /** Gathers a cell of each object in `cell`. */
  collect(cell: Cell | undefined, part: (object: HeapObject) => Cell | undefined): Cell {
    const { network, objects } = this.primitives;
    const parts = network.newCell();
    network.watch(cell, (value) => network.flow(part(objects.of(value)), parts, value & WEAK));
    return parts;
  }

  property(cell: Cell | undefined, name: string): Cell {
    return this.collect(cell, (object) => this.primitives.heap.view(object, name));
  }

  /** The values of all own properties. */
  properties(cell: Cell | undefined): Cell {
    const { linker, heap } = this.primitives;
    return this.collect(cell, (object) => {
      linker.fill(object);
      return heap.all(object);
    });
  }

  give<Given extends HeapObject>(object: Given): Given {
    if (this.call.result) this.primitives.network.add(this.call.result, object.value);
    return object;
  }

  /** A new object, which the call returns. */
  make(kind: DataKind): Data {
    return this.give(this.primitives.objects.data(kind, this.call.op));
  }

  callback(args: Args, result?: Cell): DerivedCall {
    return this.call.derive('callback', this.name, args, result);
  }

  indirect(args: Args): DerivedCall {
    return this.call.derive('indirect', '', args, this.call.result);
  }
}
