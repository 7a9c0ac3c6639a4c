/**
 * Who is told of a cell's values. The commonest watchers differ only in a few numbers, so those are kept beside one
 * shared function, at a fifth of the size of a closure.
 */
import { enlarged } from './lists.js';
import type { Value } from './values.js';

/** It is called with each value, and then with what it was set to watch with. */
export type Watcher<Subject = undefined> = (value: Value, subject: Subject, a: number, b: number, c: number) => void;

const WIDTH = 3;

export class Watchers {
  private readonly functions: Watcher<never>[] = [];
  private readonly subjects: unknown[] = [];
  private numbers: Int32Array;

  constructor(room: number) {
    this.numbers = new Int32Array(room * WIDTH);
  }

  /** Gives its number. */
  add<Subject>(watcher: Watcher<Subject>, subject: Subject, a: number, b: number, c: number): number {
    const at = this.functions.length * WIDTH;
    if (at === this.numbers.length) this.numbers = enlarged(this.numbers);
    this.numbers[at] = a;
    this.numbers[at + 1] = b;
    this.numbers[at + 2] = c;
    this.subjects.push(subject);
    return this.functions.push(watcher) - 1;
  }

  tell(watcher: number, value: Value): void {
    const { numbers } = this;
    const at = watcher * WIDTH;
    this.functions[watcher]!(value, this.subjects[watcher] as never, numbers[at]!, numbers[at + 1]!, numbers[at + 2]!);
  }
}
