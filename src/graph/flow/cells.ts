/**
 * Sets of values that only grow. A large program has hundreds of thousands, most with one value or none, so a cell is
 * a row of integers and no object.
 */
import { Crowds, SIZE, VALUES } from './crowds.js';
import { enlarged } from './lists.js';
import type { Cell, Value } from './values.js';

export const enum Field {
  /** 0 for no value, a single value plus one, or the complement of a crowd. */
  Values = 0,
  /** How many of the values have been passed on. */
  Done = 1,
  /** Lists: where its values go, who is told of them, and the calls whose context depends on them. */
  Edges = 2,
  Watchers = 3,
  Links = 4,
  Traits = 5,
  /** Of a slot, the number of the allowance that pays for its values. Of a property, that of the object that has it. */
  Owner = 6,
}

const WIDTH = 7;

export const enum Trait {
  /** It belongs to a context. */
  Slot = 1,
  /** Once it has a value it gets no other. */
  Constant = 2,
  /** A property that hides what the prototypes have. */
  Hides = 4,
  /** It has a function that is not weak. */
  HasFunction = 8,
  /** It has so many edges that they are looked up, and not searched. */
  Hub = 16,
  /** A slot whose values are called. */
  Called = 32,
  /** Its type allows no object. */
  Primitive = 64,
  /** A property that is written more than once, as by a decorator. */
  Rewritten = 128,
  /** A property that makes its object the holder of the functions that come to it. */
  Held = 256,
  InDependency = 512,
}

const NO_VALUES: readonly Value[] = [];

export function scramble(seed: number): number {
  const mixed = Math.imul(seed ^ (seed >>> 15), 0x2c1b3c6d) + 0x3779b9;
  return Math.imul(mixed ^ (mixed >>> 13), 0x297a2d39) ^ (mixed >>> 16);
}

export class Cells {
  protected rows: Int32Array;
  protected readonly crowds: Crowds;
  /** The cell of each slot of each context, or 0. */
  slots: Int32Array;
  private end = WIDTH;
  private endOfSlots = 0;

  /** `room` is how many cells are expected at most. */
  constructor(room: number) {
    this.rows = new Int32Array((room + 1) * WIDTH);
    this.crowds = new Crowds(room * 2);
    this.slots = new Int32Array(room * 2);
  }

  /** Gives where the first is. */
  newSlots(count: number): number {
    this.endOfSlots += count;
    while (this.endOfSlots > this.slots.length) this.slots = enlarged(this.slots);
    return this.endOfSlots - count;
  }

  newCell(traits: number = 0, owner: number = 0): Cell {
    if (this.end === this.rows.length) this.rows = enlarged(this.rows);
    const cell = this.end as Cell;
    this.end += WIDTH;
    this.rows[cell + Field.Traits] = traits;
    this.rows[cell + Field.Owner] = owner;
    return cell;
  }

  get(cell: Cell, field: Field): number {
    return this.rows[cell + field]!;
  }

  /** Counts one more value as passed on, and gives its index. -1 if there is none left. */
  advance(cell: Cell): number {
    const { rows } = this;
    const content = rows[cell + Field.Values]!;
    const size = content < 0 ? this.crowds.numbers[~content + SIZE]! : 1;
    return rows[cell + Field.Done]! < size ? rows[cell + Field.Done]!++ : -1;
  }

  is(cell: Cell | undefined, trait: number): boolean {
    return cell !== undefined && (this.rows[cell + Field.Traits]! & trait) !== 0;
  }

  mark(cell: Cell, trait: number): void {
    this.rows[cell + Field.Traits]! |= trait;
  }

  sizeOf(cell: Cell | undefined): number {
    const content = cell === undefined ? 0 : this.rows[cell + Field.Values]!;
    return content < 0 ? this.crowds.numbers[~content + SIZE]! : content > 0 ? 1 : 0;
  }

  /** `index` is below the cell's size. */
  valueAt(cell: Cell, index: number): Value {
    const content = this.rows[cell + Field.Values]!;
    return content < 0 ? this.crowds.numbers[~content + VALUES + index]! : content - 1;
  }

  firstOf(cell: Cell | undefined): Value | undefined {
    return cell === undefined || this.rows[cell + Field.Values] === 0 ? undefined : this.valueAt(cell, 0);
  }

  /** Its value, if it has just one. */
  onlyOf(cell: Cell | undefined): Value | undefined {
    const content = cell === undefined ? 0 : this.rows[cell + Field.Values]!;
    return content > 0 ? content - 1 : undefined;
  }

  valuesOf(cell: Cell | undefined): readonly Value[] {
    const content = cell === undefined ? 0 : this.rows[cell + Field.Values]!;
    if (content >= 0) return content > 0 ? [content - 1] : NO_VALUES;
    const { numbers } = this.crowds;
    const values = new Array<Value>(numbers[~content + SIZE]!);
    for (let i = 0; i < values.length; i++) values[i] = numbers[~content + VALUES + i]!;
    return values;
  }
}
