/** Lets values into cells, and keeps the edges and watchers that pass each new one on. */
import { LIMITS } from '../limits.js';
import { Cells, Field, Trait } from './cells.js';
import { type Crowd, SIZE, Sort, VALUES } from './crowds.js';
import { DETAIL, enlarged, type Entry, ITEM, Lists, NEXT, NO_ENTRY } from './lists.js';
import type { ObjectTable } from './object-table.js';
import { functionOf, type HeapObject, isMessage } from './objects.js';
import { PairTable } from './pair-table.js';
import { Queue } from './queue.js';
import { type Cell, EXACT, Kind, OVERFLOW, type Value, WEAK } from './values.js';
import { type Watcher, Watchers } from './watchers.js';

/** In a list of watchers, where a context has the slot that waits: the item is the number of a watcher. */
export const CALLBACK = -1;

/** Up to these sizes, a cell's values and its edges are searched, and then indexed. */
const FEW_VALUES = 24;
const FEW_EDGES = 16;

function sortOf(value: Value, kinds: readonly Kind[]): Sort | undefined {
  const kind = kinds[value >> 1]!;
  if (kind === Kind.Overflow) return undefined;
  if (value & WEAK) return kind >= Kind.Closure ? Sort.WeakFunction : Sort.WeakObject;
  return kind <= Kind.Text ? Sort.Object : kind === Kind.Opaque ? Sort.Opaque : undefined;
}

/** Nothing here calls a watcher: all work is queued, so the solver needs no stack. */
export class Network extends Cells {
  readonly lists: Lists;
  readonly watchers: Watchers;
  readonly changed = new Queue<Cell>();
  readonly jobs = new Queue<() => void>();
  /** By number, how many more values and links each allowance pays for. */
  private readonly allowances: number[] = [];
  /** The functions, and the objects with functions, that some cell had no room for. */
  readonly leftOut = new Set<HeapObject>();
  private readonly kinds: readonly Kind[];
  /** By value, the cell that holds only that, or 0. */
  private alone: Int32Array;
  /** By their two ends, the edges of the cells that have many. */
  private readonly hubs = new PairTable();
  /** Of each cell with many values: those, and by the complement of each shape how many have it. */
  private readonly indexes = new Map<Cell, Map<number, number>>();

  constructor(
    private readonly objects: ObjectTable,
    room: number,
  ) {
    super(room);
    this.lists = new Lists(room * 2);
    this.watchers = new Watchers(room);
    this.alone = new Int32Array(room);
    this.kinds = objects.kinds;
  }

  newAllowance(amount: number): number {
    return this.allowances.push(amount) - 1;
  }

  /** False if nothing is left of it. */
  spend(allowance: number, amount: number): boolean {
    return (this.allowances[allowance]! -= amount) >= 0;
  }

  /**
   * The first few values of a slot are free. Past its allowance it takes only new functions, and only to call them, or in
   * a dependency those of the user: they are what it is read for.
   */
  private isPaidFor(cell: Cell, crowd: Crowd, value: Value): boolean {
    const isFree = this.crowds.numbers[crowd + SIZE]! < LIMITS.freeValues || !this.is(cell, Trait.Slot);
    if (isFree || this.spend(this.rows[cell + Field.Owner]!, 1)) return true;
    if (this.kinds[value >> 1]! < Kind.Closure) return false;
    const isUsers = this.is(cell, Trait.InDependency) && functionOf(this.objects.of(value))?.module.isOwn === true;
    return (isUsers || this.is(cell, Trait.Called)) && this.countAlike(cell, crowd, value) === 0;
  }

  /** A value that is there for sure stands for its weak twin too. */
  private holds(cell: Cell, crowd: Crowd, value: Value): boolean {
    const { numbers } = this.crowds;
    const size = numbers[crowd + SIZE]!;
    const strong = value & ~WEAK;
    if (size > FEW_VALUES) return this.indexes.get(cell)!.has(value) || this.indexes.get(cell)!.has(strong);
    for (let at = crowd + VALUES; at < crowd + VALUES + size; at++)
      if (numbers[at] === value || numbers[at] === strong) return true;
    return false;
  }

  private countAlike(cell: Cell, crowd: Crowd, value: Value): number {
    const { numbers } = this.crowds;
    const { all } = this.objects;
    const { shape } = all[value >> 1]!;
    const size = numbers[crowd + SIZE]!;
    if (size > FEW_VALUES) return this.indexes.get(cell)!.get(~shape) ?? 0;
    let count = 0;
    for (let at = crowd + VALUES; at < crowd + VALUES + size; at++)
      if (all[numbers[at]! >> 1]!.shape === shape) count++;
    return count;
  }

  private hasRoom(cell: Cell, crowd: Crowd, value: Value): boolean {
    const { crowds } = this;
    const kind = this.kinds[value >> 1]!;
    const size = crowds.numbers[crowd + SIZE]!;
    if (value & WEAK) {
      const isFull =
        kind >= Kind.Closure
          ? crowds.countOf(crowd, Sort.WeakFunction) >= LIMITS.weakFunctions
          : crowds.countOf(crowd, Sort.WeakObject) >= LIMITS.weakObjects;
      return !isFull && this.countAlike(cell, crowd, value) < LIMITS.alike;
    }
    if (kind >= Kind.Closure) return size < LIMITS.closures || this.countAlike(cell, crowd, value) < LIMITS.closures;
    if (kind === Kind.Opaque) return crowds.countOf(crowd, Sort.Opaque) < LIMITS.opaque;
    if (kind === Kind.Native) return size < LIMITS.rows;
    const objects = crowds.countOf(crowd, Sort.Object);
    if (objects === 0) return true;
    const { holdsFunction, site } = this.objects.all[value >> 1]!;
    const isRow = kind === Kind.Namespace || (holdsFunction && site !== undefined);
    if (objects >= (isRow ? LIMITS.rows : LIMITS.objects)) return false;
    return this.countAlike(cell, crowd, value) < (holdsFunction ? LIMITS.closures : LIMITS.alike);
  }

  private index(cell: Cell, added: Value): void {
    const known = this.indexes.get(cell);
    const index = known ?? this.indexes.set(cell, new Map()).get(cell)!;
    for (const value of known ? [added] : this.valuesOf(cell)) {
      const shape = ~this.objects.of(value).shape;
      index.set(value, 1).set(shape, (index.get(shape) ?? 0) + 1);
    }
  }

  /** What goes in for a value that has no room. */
  private markOfLoss(cell: Cell, crowd: Crowd, lost: Value): Value | undefined {
    // A weak one was only a guess, and one more of a shape that is there already would lead to the same methods.
    if (lost & WEAK || this.kinds[lost >> 1] === Kind.Opaque) return undefined;
    const object = this.objects.of(lost);
    const hasCode = object.kind >= Kind.Closure || object.holdsFunction;
    if (!hasCode && this.countAlike(cell, crowd, lost) > 0) return undefined;
    if (!hasCode && !this.objects.classOf(object)) return OVERFLOW | WEAK;
    this.leftOut.add(object);
    return OVERFLOW;
  }

  /** Adds to a cell that has values. Gives what went in, which may be `OVERFLOW` or nothing. */
  private join(cell: Cell, content: number, offered: Value): Value | undefined {
    const { crowds, kinds } = this;
    const crowd = content < 0 ? ~content : crowds.trial(content - 1, sortOf(content - 1, kinds));
    if (content < 0 && this.holds(cell, crowd, offered)) return undefined;
    const fits =
      offered >> 1 === OVERFLOW || (this.hasRoom(cell, crowd, offered) && this.isPaidFor(cell, crowd, offered));
    const value = fits ? offered : this.markOfLoss(cell, crowd, offered);
    if (value === undefined || (value !== offered && this.holds(cell, crowd, value))) return undefined;
    const size = crowds.numbers[crowd + SIZE]!;
    if (size === this.rows[cell + Field.Done]) this.changed.push(cell);
    this.rows[cell + Field.Values] = ~crowds.add(crowd, value, sortOf(value, kinds));
    if (size >= FEW_VALUES) this.index(cell, value);
    return value;
  }

  add(cell: Cell, offered: Value): void {
    const { rows } = this;
    const content = rows[cell + Field.Values]!;
    const kind = this.kinds[offered >> 1]!;
    if (kind !== Kind.Text && rows[cell + Field.Traits]! & Trait.Primitive) return;
    // Nothing is known of these, so there is nothing to doubt.
    let value: Value | undefined = kind === Kind.Opaque ? offered & ~WEAK : offered;
    if (content === 0) {
      rows[cell + Field.Values] = value + 1;
      this.changed.push(cell);
    } else if (content === value + 1 || content === (value & ~WEAK) + 1) return;
    else value = this.join(cell, content, value);
    if (value !== offered || kind < Kind.Closure) return;
    if (!(value & WEAK)) rows[cell + Field.Traits]! |= Trait.HasFunction;
    if (rows[cell + Field.Traits]! & Trait.Held) this.noteHolder(rows[cell + Field.Owner]!, value);
  }

  /** A function has come to a property. */
  private noteHolder(id: number, value: Value): void {
    const holder = this.objects.all[id]!;
    const held = this.objects.of(value);
    if (held.kind === Kind.Closure) {
      if (!(value & WEAK) && (!held.home || (holder.owner && !held.home.owner))) held.home = holder;
      if (held.home?.owner) return;
    }
    holder.holdsFunction = true;
  }

  holdsText(cell: Cell | undefined): boolean {
    const first = this.firstOf(cell);
    return first !== undefined && this.kinds[first >> 1] === Kind.Text;
  }

  /** It is a message with a string in it, by which its receiver may look something up. */
  carriesText(value: Value): boolean {
    const object = this.objects.of(value);
    return isMessage(object) && (object.writes ?? []).some(({ source }) => this.holdsText(source));
  }

  pass(cell: Cell, value: Value, mode: number): void {
    if (mode & EXACT || this.kinds[value >> 1] !== Kind.Text) this.add(cell, value | (mode & WEAK));
  }

  /** Along those that the cell has now. */
  passAlongEdges(cell: Cell, value: Value): void {
    const { entries } = this.lists;
    const last = this.rows[cell + Field.Edges]!;
    const needs = this.kinds[value >> 1] === Kind.Text ? EXACT : 0;
    for (let edge = entries[last + NEXT]!; edge !== NO_ENTRY; edge = edge === last ? NO_ENTRY : entries[edge + NEXT]!) {
      const mode = entries[edge + DETAIL]!;
      if ((mode & needs) === needs) this.add(entries[edge + ITEM] as Cell, value | (mode & WEAK));
    }
  }

  /** Adds to one of the cell's lists. */
  attach(cell: Cell, list: Field, item: number, detail: number): Entry {
    return (this.rows[cell + list] = this.lists.append(this.rows[cell + list]!, item, detail));
  }

  private edgeBetween(from: Cell, to: Cell): Entry {
    if (this.rows[from + Field.Traits]! & Trait.Hub) return this.hubs.get(from, to);
    const { entries } = this.lists;
    const last = this.rows[from + Field.Edges]!;
    let edge = last;
    let count = 0;
    do {
      if (entries[edge + ITEM] === to) return edge;
      count++;
    } while ((edge = entries[edge + NEXT]!) !== last);
    if (count >= FEW_EDGES) {
      do this.hubs.add(from, entries[edge + ITEM]!, edge);
      while ((edge = entries[edge + NEXT]!) !== last);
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
      if (this.rows[from + Field.Traits]! & Trait.Hub) this.hubs.add(from, to, edge);
    } else if (mode & WEAK || !(this.lists.entries[known + DETAIL]! & WEAK)) return false;
    else this.lists.entries[known + DETAIL] = mode;
    const done = this.rows[from + Field.Done]!;
    for (let i = 0; i < done; i++) this.pass(to, this.valueAt(from, i), mode);
    return true;
  }

  watch(cell: Cell | undefined, watcher: (value: Value) => void): void {
    this.watchWith(cell, watcher, undefined, 0, 0, 0);
  }

  /** A cell that is missing comes back to the watcher as 0. */
  watchWith<Subject>(
    cell: Cell | undefined,
    watcher: Watcher<Subject>,
    subject: Subject,
    a: number,
    b: number = 0,
    c: number = 0,
  ): void {
    if (!cell) return;
    const done = this.rows[cell + Field.Done]!;
    const number = this.watchers.add(watcher, subject, a, b, c);
    this.attach(cell, Field.Watchers, number, CALLBACK);
    if (done > 0) this.replay(cell, done, number);
  }

  /** Shows a latecomer the values that have been passed on. */
  private replay(cell: Cell, done: number, watcher: number): void {
    this.jobs.push(() => {
      for (let i = 0; i < done; i++) this.watchers.tell(watcher, this.valueAt(cell, i));
    });
  }

  /** A cell that holds just this value. Nothing may be added to it. */
  cellOf(value: Value): Cell {
    while (value >= this.alone.length) this.alone = enlarged(this.alone);
    if (this.alone[value]) return this.alone[value] as Cell;
    const isFunction = !(value & WEAK) && this.kinds[value >> 1]! >= Kind.Closure;
    const cell = (this.alone[value] = this.newCell(Trait.Constant | (isFunction ? Trait.HasFunction : 0)));
    this.preset(cell, value);
    return cell;
  }

  /** Gives a new cell its first value, as if that had been passed on already. */
  preset(cell: Cell, value: Value | undefined): void {
    if (value === undefined) return;
    this.rows[cell + Field.Values] = value + 1;
    this.rows[cell + Field.Done] = 1;
  }

  union(cells: (Cell | undefined)[]): Cell {
    const all = this.newCell();
    for (const cell of cells) this.flow(cell, all);
    return all;
  }
}
