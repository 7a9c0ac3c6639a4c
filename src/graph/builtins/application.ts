import type { Cell } from '../flow/cells.js';
import type { Args, Call } from '../flow/instances.js';
import type { Machine } from '../flow/machine.js';
import { type Kind, type Thing, type Value, WEAK } from '../flow/things.js';

/** One built-in at one call: what its behaviour is carried out with. */
export class Application {
  constructor(
    readonly machine: Machine,
    readonly call: Call,
    readonly name: string,
    readonly self: Cell,
  ) {}

  /** Calls back for each thing that is or will be in the cell. */
  forEach(cell: Cell | undefined, visit: (thing: Thing, weak: number, value: Value) => void): void {
    this.machine.watch(cell, (value) => visit(this.machine.thingOf(value), value & WEAK, value));
  }

  /** Gathers a cell of each thing in `cell`. */
  collect(cell: Cell | undefined, part: (thing: Thing) => Cell | undefined): Cell {
    const parts = this.machine.newCell();
    this.forEach(cell, (thing, weak) => this.machine.flow(part(thing), parts, weak));
    return parts;
  }

  property(cell: Cell | undefined, name: string): Cell {
    return this.collect(cell, (thing) => this.machine.heap.view(thing, name));
  }

  /** A new object, which the call returns. */
  make(kind: Kind, name: string = ''): Thing {
    const thing = this.machine.allocate(kind, this.call.op, name);
    if (this.call.result) this.machine.add(this.call.result, thing.value);
    return thing;
  }

  callback(args: Args, result?: Cell): Call {
    return this.call.derive('callback', this.name, args, result);
  }

  indirect(args: Args): Call {
    return this.call.derive('indirect', '', args, this.call.result);
  }
}
