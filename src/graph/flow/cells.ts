/** Sets of values that only grow, and the edges and watchers that pass each new value on. */
import type { Op } from '../../summary/ops.js';
import { LIMITS, Strain } from './budget.js';
import type { Instance, Link } from './instances.js';
import { Kind, Thing, type Value, WEAK } from './things.js';

export type Watcher = (value: Value) => void;

/** With `WEAK`, how an edge passes values on. Without it, strings stop. */
export const EXACT = 2;

/** Stands for the objects that a full cell left out. A method call on it is matched by name. */
export const MANY: Value = 0;

/** Up to this size a cell is searched, and then indexed. */
const SMALL = 24;

const NO_VALUES: Value[] = [];

export class Cell {
  /** While it is short it is replaced, not grown: most cells have one value, and a grown array has room for many. */
  values: Value[] = NO_VALUES;
  /** Of a large cell: its values, and by the complement of each shape how many have it. */
  index: Map<number, number> | undefined = undefined;
  objects = 0;
  weak = 0;
  functions = 0;
  hash = 0;
  /** How many of the values have been passed on. */
  done = 0;
  /** Pairs of a cell and a mode. */
  edges: (Cell | number)[] | undefined = undefined;
  edgeIndex: Set<Cell> | undefined = undefined;
  watchers: Watcher[] | undefined = undefined;
  /** The calls whose context depends on it. */
  links: Link[] | undefined = undefined;
  /** Of a property: whether it hides what the prototypes have, and whether its key is known. */
  hides = false;
  isNamed = false;
  /** Of a property: whose it is. */
  holder: Thing | undefined = undefined;

  constructor(
    readonly instance?: Instance,
    readonly uses?: Op[],
    /** Once it has a value it gets no other. */
    readonly isConstant: boolean = false,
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
  readonly things: Thing[] = [new Thing(0, Kind.Many, '', undefined)];
  readonly changed = new Queue<Cell>();
  readonly jobs = new Queue<() => void>();
  /** How many values, edges and watchers have been added. */
  steps = 0;
  limits = LIMITS[Strain.None]!;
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

  private countAlike(cell: Cell, shape: number): number {
    if (cell.index) return cell.index.get(~shape) ?? 0;
    let count = 0;
    for (const held of cell.values) if (this.things[held >> 1]!.shape === shape) count++;
    return count;
  }

  private hasRoom(cell: Cell, thing: Thing, weak: number): boolean {
    const { limits } = this;
    if (weak) {
      const limit = thing.kind >= Kind.Closure ? limits.weakClosures : limits.weak;
      return cell.weak < limit && (cell.weak === 0 || this.countAlike(cell, thing.shape) < limits.alike);
    }
    if (thing.kind >= Kind.Closure && cell.isNamed && cell.functions >= limits.rows) return false;
    if (thing.kind >= Kind.Closure)
      return cell.values.length < limits.closures || this.countAlike(cell, thing.shape) < limits.closures;
    if (thing.kind === Kind.Many || cell.objects === 0) return true;
    // The rows of a table of rules or routes all count.
    const isRow = thing.kind === Kind.Namespace || (thing.holdsFunction && thing.site !== undefined);
    if (cell.objects >= (isRow ? limits.rows : limits.objects)) return false;
    return this.countAlike(cell, thing.shape) < limits.alike * (thing.holdsFunction ? 4 : 1);
  }

  private indexValue(index: Map<number, number>, value: Value): void {
    const shape = ~this.thingOf(value).shape;
    index.set(value, 1).set(shape, (index.get(shape) ?? 0) + 1);
  }

  add(cell: Cell, offered: Value): void {
    const { values, index } = cell;
    let value = offered === (MANY | WEAK) ? MANY : offered;
    const strong = value & ~WEAK;
    if (index) {
      if (index.has(value) || index.has(strong)) return;
    } else for (let i = 0; i < values.length; i++) if (values[i] === value || values[i] === strong) return;
    let thing = this.things[value >> 1]!;
    if (!this.hasRoom(cell, thing, value & WEAK)) {
      // One more of a shape that is there already would lead to the same methods.
      if ((index ? index.has(MANY) : values.includes(MANY)) || this.countAlike(cell, thing.shape) > 0) return;
      thing = this.things[(value = MANY)]!;
    }
    if (value & WEAK) cell.weak++;
    else if (thing.kind < Kind.Many) cell.objects++;
    else if (thing.kind >= Kind.Closure) cell.functions++;
    if (cell.holder && thing.kind >= Kind.Closure && !thing.home?.owner) this.markHolder(cell.holder);
    if (values.length === cell.done) this.changed.push(cell);
    if (values.length < 2) cell.values = values.length === 0 ? [value] : [values[0]!, value];
    else values.push(value);
    if (index) this.indexValue(index, value);
    else if (values.length > SMALL) for (const held of values) this.indexValue((cell.index ??= new Map()), held);
    cell.hash = (cell.hash + scramble(value + 1)) | 0;
    this.steps++;
  }

  /** From now on the thing's methods get contexts of their own, so the calls that had none are made again. */
  markHolder(thing: Thing): void {
    if (thing.holdsFunction) return;
    thing.holdsFunction = true;
    if (thing.alone?.[0]?.links) this.changed.push(thing.alone[0]);
  }

  pass(cell: Cell, value: Value, mode: number): void {
    if (mode & EXACT || this.things[value >> 1]!.kind !== Kind.Text) this.add(cell, value | (mode & WEAK));
  }

  /** Makes all that is or will be in `from` go to `to`. False if that was so already. */
  flow(from: Cell | undefined, to: Cell | undefined, mode: number = 0): boolean {
    if (!from || !to || from === to) return false;
    const { edges } = from;
    if (edges && edges.length >= 64) from.edgeIndex ??= new Set(edges.filter((edge) => edge instanceof Cell));
    if (!edges) from.edges = [to, mode];
    else if (from.edgeIndex ? from.edgeIndex.has(to) : edges.includes(to)) {
      if (mode & WEAK) return false;
      const at = edges.lastIndexOf(to) + 1;
      if (!((edges[at] as number) & WEAK)) return false;
      edges[at] = mode;
    } else {
      edges.push(to, mode);
      from.edgeIndex?.add(to);
    }
    this.steps++;
    for (let i = 0; i < from.done; i++) this.pass(to, from.values[i]!, mode);
    return true;
  }

  watch(cell: Cell | undefined, watcher: Watcher): void {
    if (!cell) return;
    if (!cell.watchers?.push(watcher)) cell.watchers = [watcher];
    this.steps++;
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
      cell.values = [value];
      cell.done = 1;
      cell.functions = !(value & WEAK) && this.thingOf(value).kind >= Kind.Closure ? 1 : 0;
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
