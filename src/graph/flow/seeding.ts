/** Where no value reaches a variable or a field, what the code says of its type stands in. */
import { NONE } from '../../summary/ops.js';
import type { Typed } from '../../summary/summary.js';
import type { Classes } from './classes.js';
import type { Context } from './context.js';
import type { DeclaredObjects } from './declared-objects.js';
import type { Heap } from './heap.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import { Data, type HeapObject, isOfProgram } from './objects.js';
import { type Cell, Kind, WEAK } from './values.js';

export class Seeding {
  private seen = 0;

  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly heap: Heap,
    private readonly contexts: readonly Context[],
    private readonly classes: Classes,
    private readonly declared: DeclaredObjects,
  ) {}

  private isUnfilled(object: HeapObject): boolean {
    if (!(object instanceof Data) || object.kind > Kind.Set) return false;
    if (object.kind === Kind.Object && object.prototypes) return false;
    const isBlank = ({ writes = [] }: HeapObject): boolean =>
      writes.every(({ source }) => this.network.sizeOf(source) === 0);
    return isBlank(object) && (!object.contents || isBlank(object.contents));
  }

  /** With `orUnfilled`, a collection with nothing in it counts as no value. */
  private isEmpty(cell: Cell, orUnfilled: boolean): boolean {
    for (let at = this.network.sizeOf(cell) - 1; at >= 0; at--) {
      const value = this.network.valueAt(cell, at);
      const object = this.objects.of(value);
      if (!(value & WEAK) && isOfProgram(object) && !(orUnfilled && this.isUnfilled(object))) return false;
    }
    return true;
  }

  /** False if the cell has values of its own. */
  private fill(context: Context, { types, instanceOf }: Typed, cell: Cell): boolean {
    // What the lists of a particular object hold is seen as the program fills them.
    if (!this.isEmpty(cell, context.creator === undefined)) return false;
    this.declared.seed(context.fn.module, types, cell);
    for (const value of context.valuesAt(instanceOf ?? NONE)) {
      const closure = this.objects.of(value);
      if (closure.kind === Kind.Closure)
        this.network.add(cell, this.classes.representativeOf(closure).value | (value & WEAK));
    }
    return true;
  }

  private seed(context: Context, typed: Typed): boolean {
    const cell = context.cell(typed.slot);
    if (!typed.field) return this.fill(context, typed, cell);
    let hasFilled = false;
    for (const value of this.network.valuesOf(cell)) {
      const holder = this.objects.of(value);
      if (!(value & WEAK) && isOfProgram(holder) && this.fill(context, typed, this.heap.view(holder, typed.field)))
        hasFilled = true;
    }
    return hasFilled;
  }

  /** Seeds the contexts that are new since the last time. False if none needed it. */
  next(): boolean {
    let hasSeeded = false;
    while (this.seen < this.contexts.length) {
      const context = this.contexts[this.seen++]!;
      if (!context.fn.module.isOwn) continue;
      for (const typed of context.fn.summary.typed)
        if (context.plan.matters[typed.slot] && this.seed(context, typed)) hasSeeded = true;
    }
    return hasSeeded;
  }
}
