/** Properties and prototypes. Getters, proxies and keys are a layer above. */
import { appended } from '../../model/appended.js';
import { isBuiltinName } from '../builtins/paths.js';
import { type Cell, Field, Trait } from './cells.js';
import type { Network } from './network.js';
import { Queue } from './queue.js';
import { EXACT, isFunction, Kind, MANY, type Thing, type Value, WEAK, type Write } from './things.js';

/** The name of the property that writes with an unknown key go to. */
export const ANY_KEY = '';

const isIndex = (name: string): boolean => name.charCodeAt(0) <= 57 && name.charCodeAt(0) >= 48;
export const isAccessorKey = (name: string): boolean => name.startsWith('get ') || name.startsWith('set ');

export class Heap {
  /** Views whose inheritance is settled once all writes that are under way have landed. */
  readonly unsettled = new Queue<{ thing: Thing; name: string; cell: Cell }>();

  /** The names that any object has a property of. */
  readonly written = new Set<string>();

  constructor(private readonly network: Network) {}

  /** What reading the property gives. */
  view(thing: Thing, name: string): Cell {
    if (thing.kind === Kind.Many) return this.network.cellOf(MANY);
    let cell = (thing.views ??= new Map()).get(name);
    if (!cell) {
      thing.views.set(name, (cell = this.network.newCell(name === ANY_KEY ? 0 : Trait.Named)));
      if (name !== 'constructor') this.network.set(cell, Field.Holder, thing.id);
      if (name !== ANY_KEY) this.unsettled.push({ thing, name, cell });
    }
    return cell;
  }

  /** The method that an instance has from its classes, where nothing can ever hide or replace it. */
  fixedMethod(instance: Thing, name: string): Value | undefined {
    const { network } = this;
    let thing = instance;
    for (let depth = 0; depth < 12; depth++) {
      const cell = thing.views?.get(name);
      if (network.is(cell, Trait.Hides) || thing.kind === Kind.Native) return network.onlyOf(cell);
      if (thing.prototypes?.length !== 1 || thing.prototypes[0]! & WEAK || thing.kind === Kind.Proxy) return undefined;
      if (network.sizeOf(cell) > 1) return undefined;
      thing = network.thingOf(thing.prototypes[0]!);
    }
    return undefined;
  }

  internal(thing: Thing, name: string): Cell {
    if (thing.kind === Kind.Many) return this.network.newCell();
    let cell = (thing.internals ??= new Map()).get(name);
    if (!cell) thing.internals.set(name, (cell = this.network.newCell()));
    return cell;
  }

  /** Lets the view take what prototypes, and writes with unknown keys, have under its name. */
  inherit(thing: Thing, name: string, cell: Cell): void {
    if (isIndex(name)) this.network.flow(this.view(thing, ANY_KEY), cell);
    if (this.network.is(cell, Trait.Hides) || (thing.kind === Kind.Array && isIndex(name))) return;
    thing.inheriting = appended(thing.inheriting, name);
    for (const prototype of thing.prototypes ?? []) this.link(prototype, name, cell);
    this.linkUnknownKeys(thing, name, cell);
  }

  private linkUnknownKeys(thing: Thing, name: string, cell: Cell): void {
    const unknown = thing.kind === Kind.Array ? undefined : thing.views!.get(ANY_KEY);
    if (!unknown) return;
    const isSpecial =
      name.startsWith('@@') ||
      name.startsWith('#') ||
      name === 'prototype' ||
      isBuiltinName(name) ||
      isAccessorKey(name);
    // On a class, a name that is written out somewhere is not one that only a computed key could have made.
    const isClassMember =
      (thing.owner ?? this.network.things[thing.shape]!.owner) !== undefined && this.written.has(name);
    if (!isSpecial && !isClassMember) this.network.flow(unknown, cell, WEAK);
  }

  private link(prototype: Value, name: string, cell: Cell): void {
    this.network.flow(this.view(this.network.thingOf(prototype), name), cell, (prototype & WEAK) | EXACT);
  }

  addPrototype(thing: Thing, prototype: Value): void {
    const parent = this.network.thingOf(prototype);
    const prototypes = thing.prototypes ?? [];
    if (
      parent === thing ||
      parent.kind === Kind.Text ||
      parent.kind === Kind.Many ||
      thing.kind === Kind.Many ||
      prototypes.length >= 4 ||
      prototypes.includes(prototype)
    )
      return;
    thing.prototypes = [...prototypes, prototype];
    if (parent.kind !== Kind.Native && (parent.heirs ??= []).length < 4) parent.heirs.push(thing);
    for (const name of thing.inheriting ?? []) this.link(prototype, name, thing.views!.get(name)!);
  }

  /** Calls back for every write to the thing, past and future. */
  observe(thing: Thing, observer: (write: Write) => void): void {
    (thing.observers ??= []).push(observer);
    const count = thing.writes?.length ?? 0;
    if (count === 0) return;
    this.network.jobs.push(() => {
      for (let i = 0; i < count; i++) observer(thing.writes![i]!);
    });
  }

  /** `mode` is that of an edge. A definition hides what the prototypes have under that name. */
  write(thing: Thing, name: string, source: Cell | undefined, mode: number, defines: boolean = false): void {
    if (!source || thing.kind === Kind.Text || thing.kind === Kind.Many) return;
    const isFirstUnknown = name === ANY_KEY && !thing.views?.has(name);
    const cell = this.view(thing, name);
    // On an instance an assignment may not have happened yet. On a prototype it is how a method is overridden.
    if (defines || thing.owner) this.network.mark(cell, Trait.Hides);
    if (!this.network.flow(source, cell, mode)) return;
    this.written.add(name);
    const write: Write = { name, source, weak: mode & WEAK };
    thing.writes = appended(thing.writes, write);
    if (thing.all && !isAccessorKey(name)) this.network.flow(source, thing.all, write.weak);
    if (isFirstUnknown)
      for (const other of thing.inheriting ?? []) this.linkUnknownKeys(thing, other, thing.views!.get(other)!);
    const { observers } = thing;
    if (!observers) return;
    const count = observers.length;
    this.network.jobs.push(() => {
      for (let i = 0; i < count; i++) observers[i]!(write);
    });
  }

  /** The values of all own properties. */
  all(thing: Thing): Cell {
    if (thing.kind === Kind.Many) return this.network.cellOf(MANY);
    if (thing.all) return thing.all;
    const all = (thing.all = this.network.newCell());
    for (const { name, source, weak } of thing.writes ?? []) {
      const isMachinery = isAccessorKey(name) || (name === 'prototype' && isFunction(thing));
      if (!isMachinery) this.network.flow(source, all, weak);
    }
    return all;
  }

  /** Where the elements of an array, or the entries of a map or a set, are kept. */
  contents(thing: Thing): Thing {
    return thing.kind === Kind.Array || thing.kind === Kind.Many
      ? thing
      : (thing.contents ??= this.network.create(Kind.Array));
  }

  elements(thing: Thing): Cell {
    return this.all(this.contents(thing));
  }

  addElements(thing: Thing, source: Cell | undefined, mode: number = 0): void {
    this.write(this.contents(thing), ANY_KEY, source, mode);
  }

  /** The thing and its prototypes as far as they are known now, nearest first. */
  chainOf(thing: Thing): Set<Thing> {
    const chain = new Set([thing]);
    for (const link of chain) for (const prototype of link.prototypes ?? []) chain.add(this.network.thingOf(prototype));
    return chain;
  }
}
