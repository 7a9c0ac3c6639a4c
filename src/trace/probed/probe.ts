import { NO_SITE, type Tally } from '../protocol.js';

/** Keeps the memory of one function's calls to a few hundred megabytes. */
const MAX_REMEMBERED = 1_000_000;

/** A level for each argument, so that arguments are compared as `Map` compares keys. */
type Seen = Map<unknown, Seen | undefined>;

/** Counts the calls of one function. */
export class Probe {
  /** Probed code lowers it itself: a call for that could overflow the stack, and be lost. */
  depth = 0;
  readonly tally: Tally = { calls: 0, greatestDepth: 0, repeats: {}, forgot: false };
  private seen: Seen | undefined;
  private remembered = 0;

  /** `inputs` is all that the result can depend on. It is not given where the function has effects. */
  enter(inputs: unknown[] | undefined, site = NO_SITE): void {
    const { tally } = this;
    if (this.depth === 0) {
      this.seen = undefined;
      this.remembered = 0;
    }
    if (inputs && this.remember(inputs)) tally.repeats[site] = (tally.repeats[site] ?? 0) + 1;
    tally.calls++;
    if (++this.depth > tally.greatestDepth) tally.greatestDepth = this.depth;
  }

  /** Whether the same inputs came before, within the outermost call. */
  private remember(inputs: unknown[]): boolean {
    let level: Seen = (this.seen ??= new Map());
    let key: unknown = inputs.length;
    for (const input of inputs) {
      let below = level.get(key);
      if (!below && !this.hasRoom()) return false;
      if (!below) level.set(key, (below = new Map()));
      level = below;
      key = input;
    }
    if (level.has(key)) return true;
    if (this.hasRoom()) level.set(key, undefined);
    return false;
  }

  private hasRoom(): boolean {
    if (this.remembered++ < MAX_REMEMBERED) return true;
    this.tally.forgot = true;
    return false;
  }
}
