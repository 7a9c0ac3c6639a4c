/** A map from two integers to a third, in one array. Tens of thousands of small `Map`s would take several times the room. */
import { scramble } from './cells.js';

const WIDTH = 3;

export class PairTable {
  /** Each entry is its two keys and its value, or zeroes. */
  private entries = new Int32Array(256 * WIDTH);
  private mask = 255;
  private size = 0;

  /** Where the pair is, or would go. */
  private placeOf(first: number, second: number): number {
    const { entries, mask } = this;
    for (let index = scramble(Math.imul(first, 0x632be5ab) ^ second) & mask; ; index = (index + 1) & mask) {
      const at = index * WIDTH;
      if (entries[at + 2] === 0 || (entries[at] === first && entries[at + 1] === second)) return at;
    }
  }

  /** 0 where there is none. */
  get(first: number, second: number): number {
    return this.entries[this.placeOf(first, second) + 2]!;
  }

  /** The pair is new, and the value is not 0. */
  add(first: number, second: number, value: number): void {
    if (++this.size * 5 > this.mask * 4) this.enlarge();
    this.put(first, second, value);
  }

  private put(first: number, second: number, value: number): void {
    const at = this.placeOf(first, second);
    this.entries[at] = first;
    this.entries[at + 1] = second;
    this.entries[at + 2] = value;
  }

  private enlarge(): void {
    const old = this.entries;
    this.entries = new Int32Array(old.length * 2);
    this.mask = this.mask * 2 + 1;
    for (let at = 0; at < old.length; at += WIDTH)
      if (old[at + 2] !== 0) this.put(old[at]!, old[at + 1]!, old[at + 2]!);
  }
}
