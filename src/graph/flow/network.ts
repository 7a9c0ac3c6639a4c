/** Lets values into cells, and keeps the edges and watchers that pass each new one on. */
import type { Op } from '../../summary/ops.js';
import { LIMITS, Strain } from './budget.js';
import { type Cell, Cells, Crowd, Field, scramble, Trait } from './cells.js';
import { type Entry, Lists, NO_ENTRY } from './lists.js';
import { Queue } from './queue.js';
import { EXACT, Kind, MANY, Thing, type Value, WEAK } from './things.js';

export type Watcher = (value: Value) => void;

/** In a list of watchers, where a context has the slot that waits: the item is the number of a callback. */
export const CALLBACK = -1;

/** Up to these sizes, a cell's values and its edges are searched, and then indexed. */
const FEW_VALUES = 24;
const FEW_EDGES = 16;

/** Nothing here calls a watcher: all work is queued, so the solver needs no stack. */
export class Network extends Cells {
  readonly things: Thing[] = [new Thing(0, Kind.Many, '', undefined)];
  readonly lists = new Lists();
  readonly callbacks: Watcher[] = [];
  readonly changed = new Queue<Cell>();
  readonly jobs = new Queue<() => void>();
  /** How many values, edges and watchers have been added. */
  steps = 0;
  limits = LIMITS[Strain.None]!;
  /** By thing. Most values are passed on with no other look at their thing. */
  private readonly kinds: Kind[] = [Kind.Many];
  /** By value, the cell that holds only that, or 0. */
  private readonly alone: number[] = [0, 0];
  private readonly shapes = new Map<Op, number>();
  private readonly hubs = new Map<Cell, Map<number, Entry>>();

  create(kind: Kind, site?: Op, name: string = ''): Thing {
    const thing = new Thing(this.things.length, kind, name, site);
    this.things.push(thing);
    this.kinds.push(kind);
    this.alone.push(0, 0);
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

  kindOf(value: Value): Kind {
    return this.kinds[value >> 1]!;
  }

  private countAlike({ index, values }: Crowd, value: Value): number {
    const { shape } = this.things[value >> 1]!;
    if (index) return index.get(~shape) ?? 0;
    let count = 0;
    for (let i = 0; i < values.length; i++) if (this.things[values[i]! >> 1]!.shape === shape) count++;
    return count;
  }

  private mostWeak(value: Value): number {
    return this.kinds[value >> 1]! >= Kind.Closure ? this.limits.weakClosures : this.limits.weak;
  }

  private hasRoom(cell: Cell, crowd: Crowd, value: Value): boolean {
    const { limits } = this;
    const kind = this.kinds[value >> 1]!;
    if (value & WEAK)
      return crowd.weak < this.mostWeak(value) && (crowd.weak === 0 || this.countAlike(crowd, value) < limits.alike);
    if (kind >= Kind.Closure) {
      if (crowd.functions >= limits.rows && this.is(cell, Trait.Named)) return false;
      return crowd.values.length < limits.closures || this.countAlike(crowd, value) < limits.closures;
    }
    if (kind === Kind.Many || crowd.objects === 0) return true;
    const { holdsFunction, site } = this.things[value >> 1]!;
    // The rows of a table of rules or routes all count.
    const isRow = kind === Kind.Namespace || (holdsFunction && site !== undefined);
    if (crowd.objects >= (isRow ? limits.rows : limits.objects)) return false;
    return this.countAlike(crowd, value) < limits.alike * (holdsFunction ? 4 : 1);
  }

  private indexValue(index: Map<number, number>, value: Value): void {
    const shape = ~this.thingOf(value).shape;
    index.set(value, 1).set(shape, (index.get(shape) ?? 0) + 1);
  }

  private enrol(crowd: Crowd, value: Value): void {
    const { values, index } = crowd;
    const kind = this.kinds[value >> 1]!;
    if (value & WEAK) crowd.weak++;
    else if (kind < Kind.Many) crowd.objects++;
    else if (kind >= Kind.Closure) crowd.functions++;
    values.push(value);
    if (index) this.indexValue(index, value);
    else if (values.length > FEW_VALUES) for (const held of values) this.indexValue((crowd.index ??= new Map()), held);
    crowd.hash = (crowd.hash + scramble(value + 1)) | 0;
  }

  /** Adds to a cell that has values. Gives what went in, which may be `MANY` or nothing. */
  private join(cell: Cell, content: number, offered: Value): Value | undefined {
    const crowd = content < 0 ? this.crowds[~content]! : new Crowd();
    if (content > 0) this.enrol(crowd, content - 1);
    if (holds(crowd, offered)) return undefined;
    const value = this.hasRoom(cell, crowd, offered) ? offered : MANY;
    // One more of a shape that is there already would lead to the same methods.
    if (value !== offered && (holds(crowd, MANY) || this.countAlike(crowd, offered) > 0)) return undefined;
    if (crowd.values.length === this.rows[cell + Field.Done]) this.changed.push(cell);
    if (content > 0) this.rows[cell + Field.Values] = ~(this.crowds.push(crowd) - 1);
    this.enrol(crowd, value);
    return value;
  }

  add(cell: Cell, offered: Value): void {
    const { rows } = this;
    const content = rows[cell + Field.Values]!;
    let value: Value | undefined = offered === (MANY | WEAK) ? MANY : offered;
    if (content === 0) {
      if (value & WEAK && this.mostWeak(value) === 0) value = MANY;
      rows[cell + Field.Values] = value + 1;
      this.changed.push(cell);
    } else if (content === value + 1 || content === (value & ~WEAK) + 1) return;
    else value = this.join(cell, content, value);
    if (value === undefined) return;
    this.steps++;
    if (this.kinds[value >> 1]! < Kind.Closure) return;
    if (!(value & WEAK)) rows[cell + Field.Traits]! |= Trait.HasFunction;
    const holder = rows[cell + Field.Holder]!;
    if (holder !== 0 && !this.things[value >> 1]!.home?.owner) this.markHolder(this.things[holder]!);
  }

  /** From now on the thing's methods get contexts of their own, so the calls that had none are made again. */
  markHolder(thing: Thing): void {
    if (thing.holdsFunction) return;
    thing.holdsFunction = true;
    const cell = this.alone[thing.value] as Cell;
    if (cell !== 0 && this.rows[cell + Field.Links] !== NO_ENTRY) this.changed.push(cell);
  }

  pass(cell: Cell, value: Value, mode: number): void {
    if (mode & EXACT || this.kinds[value >> 1] !== Kind.Text) this.add(cell, value | (mode & WEAK));
  }

  /** Adds to one of the cell's lists. */
  attach(cell: Cell, list: Field, item: number, detail: number): Entry {
    return (this.rows[cell + list] = this.lists.append(this.rows[cell + list]!, item, detail));
  }

  private edgeBetween(from: Cell, to: Cell): Entry {
    if (this.is(from, Trait.Hub)) return this.hubs.get(from)!.get(to) ?? NO_ENTRY;
    const { lists } = this;
    const last = this.rows[from + Field.Edges]!;
    let count = 0;
    for (let edge = lists.first(last); edge !== NO_ENTRY; edge = lists.after(edge, last), count++)
      if (lists.item(edge) === to) return edge;
    if (count >= FEW_EDGES) {
      const edges = new Map<number, Entry>();
      for (let edge = lists.first(last); edge !== NO_ENTRY; edge = lists.after(edge, last))
        edges.set(lists.item(edge), edge);
      this.hubs.set(from, edges);
      this.mark(from, Trait.Hub);
    }
    return NO_ENTRY;
  }

  /** Makes all that is or will be in `from` go to `to`. False if that was so already. */
  flow(from: Cell | undefined, to: Cell | undefined, mode: number = 0): boolean {
    if (!from || !to || from === to) return false;
    const known = this.rows[from + Field.Edges] === NO_ENTRY ? NO_ENTRY : this.edgeBetween(from, to);
    if (known === NO_ENTRY) {
      const edge = this.attach(from, Field.Edges, to, mode);
      if (this.rows[from + Field.Traits]! & Trait.Hub) this.hubs.get(from)!.set(to, edge);
    } else if (mode & WEAK || !(this.lists.detail(known) & WEAK)) return false;
    else this.lists.setDetail(known, mode);
    this.steps++;
    const done = this.rows[from + Field.Done]!;
    for (let i = 0; i < done; i++) this.pass(to, this.valueAt(from, i), mode);
    return true;
  }

  watch(cell: Cell | undefined, watcher: Watcher): void {
    if (!cell) return;
    this.steps++;
    const done = this.rows[cell + Field.Done]!;
    this.attach(cell, Field.Watchers, this.callbacks.push(watcher) - 1, CALLBACK);
    if (done > 0) this.replay(cell, done, watcher);
  }

  /** Shows a latecomer the values that have been passed on. */
  replay(cell: Cell, done: number, watcher: Watcher): void {
    this.jobs.push(() => {
      for (let i = 0; i < done; i++) watcher(this.valueAt(cell, i));
    });
  }

  /** A cell that holds just this value. Nothing may be added to it. */
  cellOf(value: Value): Cell {
    if (this.alone[value] !== 0) return this.alone[value] as Cell;
    const isFunction = !(value & WEAK) && this.kinds[value >> 1]! >= Kind.Closure;
    const cell = (this.alone[value] = this.newCell(isFunction ? Trait.HasFunction : 0));
    this.rows[cell + Field.Values] = value + 1;
    this.rows[cell + Field.Done] = 1;
    return cell;
  }

  union(cells: (Cell | undefined)[]): Cell {
    const all = this.newCell();
    for (const cell of cells) this.flow(cell, all);
    return all;
  }
}

/** A value that is there for sure stands for its weak twin too. */
function holds({ index, values }: Crowd, value: Value): boolean {
  const strong = value & ~WEAK;
  if (index) return index.has(value) || index.has(strong);
  for (let i = 0; i < values.length; i++) if (values[i] === value || values[i] === strong) return true;
  return false;
}
