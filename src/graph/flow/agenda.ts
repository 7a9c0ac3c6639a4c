/** The calls that are waiting to be made. Parts of the solver leave them here, so that none of them calls another. */
import { WILDCARD } from '../../summary/ops.js';
import { type Call, NO_CELLS } from './context.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import type { Door } from './objects.js';
import { Queue } from './queue.js';
import { type Cell, Kind, type Value, WEAK } from './values.js';
import type { Watcher } from './watchers.js';

/** A callee that has reached a call. */
export interface Arrival {
  call: Call;
  callee: Value;
  receiver: Cell | undefined;
  /** The receiver stands in for an object of a declared type. */
  isOnShared?: boolean;
}

/** A function that is guessed to run what it is handed. */
export interface Runner {
  name: string;
  /** What the message says of it. */
  why: string;
  /** The guess holds until this is opened. */
  door?: Door | undefined;
}

export class Agenda {
  readonly arrivals = new Queue<Arrival>();
  /** Decisions that wait for the values that are under way. */
  readonly undecided = new Queue<() => void>();
  /** By call, a bit for each argument that it has been guessed to run. */
  private readonly handedOn = new Map<Call, number>();

  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
  ) {}

  /** Calls whatever is or will be in `callees`. */
  callAll(call: Call, callees: Cell | undefined, receiver?: Cell, weak: number = 0): void {
    this.network.watchWith(callees, this.onCallee, call, weak, receiver);
  }

  private readonly onCallee: Watcher<Call> = (callee, call, weak, receiver) =>
    this.arrivals.push({ call, callee: callee | weak, receiver: (receiver as Cell) || undefined });

  /** Guesses that the call runs, at once, the functions in one of its arguments. */
  runHanded(call: Call, position: number, runner: Runner): void {
    if (!runner.door) {
      const [known, bit] = [this.handedOn.get(call) ?? 0, 1 << Math.min(position, 30)];
      if (known & bit) return;
      this.handedOn.set(call, known | bit);
    }
    this.network.watchWith(call.argAt(position), this.onHanded, { call, runner }, 0);
  }

  private readonly onHanded: Watcher<{ call: Call; runner: Runner }> = (callee, { call, runner }) => {
    // That a weak function is there at all is a guess already.
    if (this.objects.kindOf(callee) < Kind.Closure || callee & WEAK) return;
    const callback = call.derive('callback', runner.name, NO_CELLS, undefined);
    callback.guess ||= `\`${runner.name}\` ${runner.why}`;
    callback.door ??= runner.door;
    this.arrivals.push({ call: callback, callee, receiver: undefined });
  };

  /** Calls back with each string in the cell, or once with undefined if none comes. */
  withKeys(keys: Cell | undefined, use: (key: string | undefined, isUnsure?: boolean) => void): void {
    if (!keys) return this.network.jobs.push(() => use(undefined));
    let isKnown = false;
    this.network.watch(keys, (key) => {
      const text = this.objects.of(key);
      if (text.kind !== Kind.Text) return;
      isKnown = true;
      use(text.name === WILDCARD ? undefined : text.name, (key & WEAK) === WEAK);
    });
    this.undecided.push(() => {
      if (!isKnown) use(undefined);
    });
  }
}
