/** Properties and prototypes. Getters, proxies and keys are a layer above. */
import { appended } from '../../model/appended.js';
import { isBuiltinName } from '../builtins/paths.js';
import { Trait } from './cells.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import { type Closure, Data, type HeapObject, isFunction, type Write } from './objects.js';
import { PairTable } from './pair-table.js';
import { Queue } from './queue.js';
import { type Cell, EXACT, Kind, OVERFLOW, type Value, WEAK } from './values.js';

/** The name of the property that writes with an unknown key go to. */
export const ANY_KEY = '';

/** An object has one prototype. A few are kept, as a class may be made on several parents. */
const PROTOTYPES = 4;

export interface View {
  object: HeapObject;
  name: string;
  cell: Cell;
}

const isIndex = (name: string): boolean => name.charCodeAt(0) <= 57 && name.charCodeAt(0) >= 48;
const keepsNothing = ({ kind }: HeapObject): boolean =>
  kind === Kind.Text || kind === Kind.Opaque || kind === Kind.Overflow;
export const isAccessorKey = (name: string): boolean => name.startsWith('get ') || name.startsWith('set ');

export class Heap {
  /** Views whose inheritance is settled once all writes that are under way have landed. */
  readonly unsettled = new Queue<View>();
  /** By the numbers of an object and a name, what a read gives: own and inherited values. */
  private readonly views = new PairTable();
  private readonly names = new Map<string, number>();

  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
  ) {}

  /** Undefined where the property has been neither read nor written. */
  existingView({ id }: HeapObject, name: string): Cell | undefined {
    const number = this.names.get(name);
    return number === undefined ? undefined : (this.views.get(id, number) as Cell) || undefined;
  }

  /** What reading the property gives. */
  view(object: HeapObject, name: string): Cell {
    let cell = this.existingView(object, name);
    if (cell) return cell;
    if (object.kind === Kind.Overflow || object.kind === Kind.Opaque) return this.network.cellOf(object.value);
    cell = this.newView(object, name);
    if (name === ANY_KEY) return cell;
    // Natives are shared by all code. Were they settled later, the order of work would depend on who had asked first.
    if (object.kind === Kind.Native) this.network.preset(cell, this.objects.partOf(object, name)?.value);
    else this.unsettled.push({ object, name, cell });
    return cell;
  }

  private newView(object: HeapObject, name: string): Cell {
    const cell = this.network.newCell(name === 'constructor' ? 0 : Trait.Held, object.id);
    const { names } = this;
    this.views.add(object.id, names.get(name) ?? names.set(name, names.size).size - 1, cell);
    return cell;
  }

  /** The method that an instance has from its classes, where nothing can ever hide or replace it. */
  fixedMethod(instance: HeapObject, name: string): Value | undefined {
    const { network } = this;
    let object = instance;
    for (let depth = 0; depth < 12; depth++) {
      const cell = object.kind === Kind.Native ? this.view(object, name) : this.existingView(object, name);
      if (network.is(cell, Trait.Rewritten)) return undefined;
      if (network.is(cell, Trait.Hides) || object.kind === Kind.Native) return network.onlyOf(cell);
      const { prototypes } = object;
      if (prototypes?.length !== 1 || prototypes[0]! & WEAK || object.kind === Kind.Proxy) return undefined;
      if (network.sizeOf(cell) > 1) return undefined;
      object = this.objects.of(prototypes[0]!);
    }
    return undefined;
  }

  internal(object: HeapObject, name: string): Cell {
    if (keepsNothing(object)) return this.network.newCell();
    let cell = (object.internals ??= new Map()).get(name);
    if (!cell) object.internals.set(name, (cell = this.network.newCell()));
    return cell;
  }

  /** Lets the view take what prototypes, and writes with unknown keys, have under its name. */
  inherit({ object, name, cell }: View): void {
    if (isIndex(name)) this.network.flow(this.view(object, ANY_KEY), cell);
    if (this.network.is(cell, Trait.Hides) || (object.kind === Kind.Array && isIndex(name))) return;
    if (isAccessorKey(name) && this.network.is(this.existingView(object, name.slice('get '.length)), Trait.Hides))
      return;
    object.inheriting = appended(object.inheriting, name);
    if (object.prototypes) for (const prototype of object.prototypes) this.link(prototype, name, cell);
    this.linkUnknownKeys(object, name, cell);
  }

  private linkUnknownKeys(object: HeapObject, name: string, cell: Cell): void {
    const unknown = object.kind === Kind.Array ? undefined : this.existingView(object, ANY_KEY);
    if (!unknown || /^(@@|#|[gs]et |prototype$)/.test(name) || isBuiltinName(name)) return;
    // A name that is written out is not one that only a computed key could have made.
    if (!this.isWritten(object, name)) this.network.flow(unknown, cell, WEAK);
  }

  /** Whether the object, or one of its prototypes, has been given a property of that name. */
  isWritten(object: HeapObject, name: string): boolean {
    return [...this.chainOf(object)].some(({ writes }) => writes?.some((write) => write.name === name));
  }

  private link(prototype: Value, name: string, cell: Cell): void {
    this.network.flow(this.view(this.objects.of(prototype), name), cell, (prototype & WEAK) | EXACT);
  }

  addPrototype(object: HeapObject, prototype: Value): void {
    const parent = this.objects.of(prototype);
    const prototypes = object.prototypes ?? [];
    if (parent === object || keepsNothing(parent) || keepsNothing(object)) return;
    if (prototypes.length >= PROTOTYPES || prototypes.includes(prototype)) return;
    object.prototypes = [...prototypes, prototype];
    if (parent instanceof Data) parent.heir ??= object;
    for (const name of object.inheriting ?? []) this.link(prototype, name, this.existingView(object, name)!);
  }

  /** The object that the function's instances inherit from. */
  prototypeOf(closure: Closure): Data {
    if (closure.prototype) return closure.prototype;
    const prototype = (closure.prototype = this.objects.data(Kind.Object));
    prototype.owner = closure;
    this.fix(closure, 'prototype', prototype.value);
    this.fix(prototype, 'constructor', closure.value);
    return prototype;
  }

  private fix(object: HeapObject, name: string, value: Value): void {
    const cell = this.existingView(object, name) ?? this.newView(object, name);
    this.network.mark(cell, Trait.Hides);
    this.network.add(cell, value);
  }

  /** Calls back for every write to the object, past and future. */
  observe(object: HeapObject, observer: (write: Write) => void): void {
    (object.observers ??= []).push(observer);
    const count = object.writes?.length ?? 0;
    if (count === 0) return;
    this.network.jobs.push(() => {
      for (let i = 0; i < count; i++) observer(object.writes![i]!);
    });
  }

  /** `mode` is that of an edge. A definition hides what the prototypes have under that name. */
  write(object: HeapObject, name: string, source: Cell | undefined, mode: number, defines: boolean = false): void {
    if (!source || keepsNothing(object)) return;
    const known = this.existingView(object, name);
    // On an instance an assignment may not have happened yet. On a prototype it is how a method is overridden.
    const hides = defines || object.owner !== undefined;
    const inherits = !hides || object.kind >= Kind.Namespace || isIndex(name);
    const cell = known ?? (inherits ? this.view(object, name) : this.newView(object, name));
    if (hides) this.network.mark(cell, this.network.is(cell, Trait.Hides) ? Trait.Rewritten : Trait.Hides);
    if (!this.network.flow(source, cell, mode)) return;
    const write: Write = { name, source, weak: mode & WEAK };
    object.writes = appended(object.writes, write);
    if (object.all && !isAccessorKey(name)) this.network.flow(source, object.all, write.weak);
    if (name === ANY_KEY && !known)
      for (const other of object.inheriting ?? [])
        this.linkUnknownKeys(object, other, this.existingView(object, other)!);
    if (object.observers) this.tell(object.observers, write);
  }

  private tell(observers: readonly ((write: Write) => void)[], write: Write): void {
    const count = observers.length;
    this.network.jobs.push(() => {
      for (let i = 0; i < count; i++) observers[i]!(write);
    });
  }

  /** The values of all own properties. */
  all(object: HeapObject): Cell {
    if (object.all) return object.all;
    if (object.kind === Kind.Overflow) return this.network.cellOf(OVERFLOW);
    if (object.kind === Kind.Opaque) return this.network.cellOf(object.value);
    const all = (object.all = this.network.newCell());
    for (const { name, source, weak } of object.writes ?? []) {
      const isMachinery = isAccessorKey(name) || (name === 'prototype' && isFunction(object));
      if (!isMachinery) this.network.flow(source, all, weak);
    }
    return all;
  }

  /** Where the elements of an array, or the entries of a map or a set, are kept. */
  contents(object: HeapObject): HeapObject {
    if (object.kind === Kind.Array || object.kind === Kind.Overflow || !(object instanceof Data)) return object;
    return (object.contents ??= this.objects.data(Kind.Array));
  }

  elements(object: HeapObject): Cell {
    return this.all(this.contents(object));
  }

  addElements(object: HeapObject, source: Cell | undefined, mode: number = 0): void {
    if (object instanceof Data) this.write(this.contents(object), ANY_KEY, source, mode);
  }

  /** The object and its prototypes as far as they are known now, nearest first. */
  chainOf(object: HeapObject): Set<HeapObject> {
    const chain = new Set([object]);
    for (const link of chain) for (const prototype of link.prototypes ?? []) chain.add(this.objects.of(prototype));
    return chain;
  }
}
