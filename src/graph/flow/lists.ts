/** Very many short lists of pairs of integers, in one array that the garbage collector need not look into. */

/** A place in a list. A list is known by its last entry, which leads round to the first. */
export type Entry = number;

export const NO_ENTRY: Entry = 0;

/** The fields of an entry. */
export const NEXT = 0;
export const ITEM = 1;
export const DETAIL = 2;
const WIDTH = 3;

/** Room that is not written to costs no memory, while each copy does: so arrays start large, and grow by leaps. */
export function enlarged(numbers: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(numbers.length * 4);
  larger.set(numbers);
  return larger;
}

export class Lists {
  entries: Int32Array;
  private end = WIDTH;

  constructor(room: number) {
    this.entries = new Int32Array((room + 1) * WIDTH);
  }

  /** Gives the new last entry. */
  append(last: Entry, item: number, detail: number): Entry {
    if (this.end === this.entries.length) this.entries = enlarged(this.entries);
    const { entries, end: entry } = this;
    this.end += WIDTH;
    entries[entry + NEXT] = last === NO_ENTRY ? entry : entries[last + NEXT]!;
    entries[entry + ITEM] = item;
    entries[entry + DETAIL] = detail;
    if (last !== NO_ENTRY) entries[last + NEXT] = entry;
    return entry;
  }
}
