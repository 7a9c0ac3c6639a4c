/** The values of the cells that have several: runs of one array, each after a header. */
import { enlarged } from './lists.js';
import type { Value } from './values.js';

/** Where a run starts. */
export type Crowd = number;

export const SIZE = 0;
/** How many values of each sort it has: six bits for each, and the rest for the last. */
export const TALLY = 1;
export const VALUES = 2;

/** Where in the tally each sort is counted. */
export const enum Sort {
  WeakObject = 0,
  WeakFunction = 6,
  Opaque = 12,
  Object = 18,
}

const TRIAL: Crowd = 0;

export class Crowds {
  numbers: Int32Array;
  private end = VALUES + 1;

  constructor(room: number) {
    this.numbers = new Int32Array(room);
  }

  /** A crowd of one, to ask whether a second value may join. It lasts until the next is asked for. */
  trial(value: Value, sort: Sort | undefined): Crowd {
    const { numbers } = this;
    numbers[TRIAL + SIZE] = 1;
    numbers[TRIAL + TALLY] = sort === undefined ? 0 : 1 << sort;
    numbers[TRIAL + VALUES] = value;
    return TRIAL;
  }

  private create(room: number): Crowd {
    const crowd = this.end;
    this.end += VALUES + room;
    while (this.end > this.numbers.length) this.numbers = enlarged(this.numbers);
    return crowd;
  }

  countOf(crowd: Crowd, sort: Sort): number {
    const count = this.numbers[crowd + TALLY]! >> sort;
    return sort === Sort.Object ? count : count & 63;
  }

  /** Gives where it is now: its room is a power of two, and it moves when that is full. */
  add(old: Crowd, value: Value, sort: Sort | undefined): Crowd {
    const size = this.numbers[old + SIZE]!;
    const crowd = (size & (size - 1)) === 0 ? this.create(size * 2) : old;
    const { numbers } = this;
    if (crowd !== old) for (let i = 0; i < VALUES + size; i++) numbers[crowd + i] = numbers[old + i]!;
    numbers[crowd + VALUES + size] = value;
    numbers[crowd + SIZE] = size + 1;
    if (sort !== undefined) numbers[crowd + TALLY]! += 1 << sort;
    return crowd;
  }
}
