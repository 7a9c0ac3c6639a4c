/** Sets of values that only grow, and the edges and watchers that pass each new value on. */
import type { Op } from '../../summary/ops.js';
import type { Instance, Link } from './instances.js';
import { Kind, Thing, type Value, WEAK } from './things.js';

export type Watcher = (value: Value) => void;

/** With `WEAK`, how an edge passes values on. Without it, strings stop. */
export const EXACT = 2;

/** From this size on a cell takes only one object of each shape, and from the next no more weak values. */
const CROWDED = 12;
const FULL = 48;

export class Cell {
  readonly values: Value[] = [];
  /** Of a crowded cell: its values, and the complement of each shape. */
  index: Set<number> | undefined = undefined;
  hash = 0;
  /** How many of the values have been passed on. */
  done = 0;
  /** Pairs of a cell and a mode. */
  edges: (Cell | number)[] | undefined = undefined;
  edgeIndex: Set<Cell> | undefined = undefined;
  watchers: Watcher[] | undefined = undefined;
  /** The calls whose context depends on it. */
  links: Link[] | undefined = undefined;
  /** Of a property: whether it hides what the prototypes have. */
  hides = false;

  constructor(
    readonly instance?: Instance,
    readonly uses?: Op[],
  ) {}
}

export function scramble(seed: number): number {
  const mixed = Math.imul(seed ^ (seed >>> 15), 0x2c1b3c6d) + 0x3779b9;
  return Math.imul(mixed ^ (mixed >>> 13), 0x297a2d39) ^ (mixed >>> 16);
}

/** First in, first out, in constant time. */
export class Queue<T> {
  private items: T[] = [];
  private next = 0;

  push(item: T): void {
    this.items.push(item);
  }

  take(): T | undefined {
    if (this.next < this.items.length) return this.items[this.next++];
    if (this.next > 0) this.items = [];
    this.next = 0;
    return undefined;
  }
}

/** Nothing here calls a watcher: all work is queued, so the solver needs no stack. */
export class Network {
  readonly things: Thing[] = [];
  readonly changed = new Queue<Cell>();
  readonly jobs = new Queue<() => void>();
  /** How many values have been added to cells. */
  steps = 0;
  private readonly shapes = new Map<Op, number>();

  create(kind: Kind, site?: Op, name: string = ''): Thing {
    const thing = new Thing(this.things.length, kind, name, site);
    this.things.push(thing);
    if (site) {
      const shape = this.shapes.get(site);
      if (shape === undefined) this.shapes.set(site, thing.id);
      else thing.shape = shape;
    }
    return thing;
  }

  thingOf(value: Value): Thing {
    return this.things[value >> 1]!;
  }

  private admits(cell: Cell, value: Value): boolean {
    const { values } = cell;
    if (values.length < CROWDED) return !values.includes(value) && !(value & WEAK && values.includes(value ^ WEAK));
    const index = (cell.index ??= new Set(
      values.flatMap((held) => [held, ~((this.thingOf(held).shape << 1) | (held & WEAK))]),
    ));
    if (index.has(value) || (value & WEAK && (values.length >= FULL || index.has(value ^ WEAK)))) return false;
    const thing = this.thingOf(value);
    const shape = ~((thing.shape << 1) | (value & WEAK));
    if (index.has(shape) && (thing.kind < Kind.Closure || value & WEAK || values.length >= FULL)) return false;
    index.add(value).add(shape);
    return true;
  }

  add(cell: Cell, value: Value): void {
    if (!this.admits(cell, value)) return;
    if (cell.values.push(value) === cell.done + 1) this.changed.push(cell);
    cell.hash = (cell.hash + scramble(value + 1)) | 0;
    this.steps++;
  }

  pass(cell: Cell, value: Value, mode: number): void {
    if (mode & EXACT || this.things[value >> 1]!.kind !== Kind.Text) this.add(cell, value | (mode & WEAK));
  }

  /** Makes all that is or will be in `from` go to `to`. False if that was so already. */
  flow(from: Cell | undefined, to: Cell | undefined, mode: number = 0): boolean {
    if (!from || !to || from === to) return false;
    const edges = (from.edges ??= []);
    if (edges.length >= 32) from.edgeIndex ??= new Set(edges.filter((edge) => edge instanceof Cell));
    if (from.edgeIndex ? from.edgeIndex.has(to) : edges.includes(to)) {
      if (mode & WEAK) return false;
      const at = edges.lastIndexOf(to) + 1;
      if (!((edges[at] as number) & WEAK)) return false;
      edges[at] = mode;
    } else {
      edges.push(to, mode);
      from.edgeIndex?.add(to);
    }
    for (let i = 0; i < from.done; i++) this.pass(to, from.values[i]!, mode);
    return true;
  }

  watch(cell: Cell | undefined, watcher: Watcher): void {
    if (!cell) return;
    (cell.watchers ??= []).push(watcher);
    const { done } = cell;
    if (done === 0) return;
    this.jobs.push(() => {
      for (let i = 0; i < done; i++) watcher(cell.values[i]!);
    });
  }

  /** A cell that holds just this value. Nothing may be added to it. */
  cellOf(value: Value): Cell {
    const alone = (this.thingOf(value).alone ??= [undefined, undefined]);
    let cell = alone[value & WEAK];
    if (!cell) {
      cell = alone[value & WEAK] = new Cell();
      cell.done = cell.values.push(value);
      cell.hash = scramble(value + 1);
    }
    return cell;
  }

  union(cells: (Cell | undefined)[]): Cell {
    const all = new Cell();
    for (const cell of cells) this.flow(cell, all);
    return all;
  }
}
