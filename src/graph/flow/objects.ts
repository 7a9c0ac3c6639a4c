/** What values refer to. An object stands for all that one place in the code makes in one context. */
import { Code, Flag, type Op } from '../../summary/ops.js';
import type { ClosedModule, LinkedFunction, LinkedModule } from '../linked.js';
import { type Cell, Kind, type Value } from './values.js';

/** One write to a property, kept so that later copies and unknown keys can see it. */
export interface Write {
  name: string;
  source: Cell;
  weak: number;
}

/** One export of a closed module. */
export interface Door {
  readonly number: number;
  readonly module: ClosedModule;
  readonly name: string;
  readonly importer: LinkedModule;
  /** What importing it gives: a native, and once it is open what the module really exports. */
  readonly cell: Cell;
  isOpen: boolean;
}

abstract class HasProperties {
  /** State that code cannot name, such as listeners or a bound function's target. */
  internals: Map<string, Cell> | undefined = undefined;
  writes: readonly Write[] | undefined = undefined;
  /** Told of every write, past and future. */
  observers: ((write: Write) => void)[] | undefined = undefined;
  prototypes: readonly Value[] | undefined = undefined;
  /** The views that take values from prototypes. */
  inheriting: readonly string[] | undefined = undefined;
  /** Every own property's values. */
  all: Cell | undefined = undefined;
  /** The number of the first object of its class, or of its place in the code. */
  shape: number;
  /** For a prototype, its class. */
  owner: Closure | undefined = undefined;
  /** It has a function in a property of its own, or a method of it was handed one. */
  holdsFunction = false;
  /** It stands for objects that were made at several places, so a function that is left with it is weak. */
  isShared = false;
  /** Orders the replacements of one saved original. */
  patchRank = 0;
  readonly value: Value;

  constructor(
    readonly id: number,
    readonly site: Op | undefined,
  ) {
    this.shape = id;
    this.value = id << 1;
  }
}

type NamedKind = Kind.Text | Kind.Native | Kind.Opaque | Kind.Made;
export type DataKind = Exclude<Kind, NamedKind | Kind.Closure | Kind.Namespace>;

/** A literal, an instance, a collection, a promise or a proxy. */
export class Data extends HasProperties {
  /** The entries of a map or a set. */
  contents: Data | undefined = undefined;
  /** Where a constructor or a method made this instance, which is then a part of that class's objects. */
  partAt: Op | undefined = undefined;
  /** The first object that has this one as its prototype. */
  heir: HeapObject | undefined = undefined;
  /** It is a `WeakMap`. */
  isByObject = false;

  constructor(
    id: number,
    readonly kind: DataKind,
    site: Op | undefined,
  ) {
    super(id, site);
  }
}

/** A function with the context that it was made in. */
export class Closure extends HasProperties {
  readonly kind = Kind.Closure;
  /** The number of its one context, which is never 0, or the numbers of several by their keys. */
  contexts: number | Map<number, number> | undefined = undefined;
  /** The object that it was first stored in: its likely `this`. */
  home: HeapObject | undefined = undefined;
  /** As a class: what its instances inherit from, and the one that stands for those which are not kept apart. */
  prototype: Data | undefined = undefined;
  representative: Data | undefined = undefined;

  constructor(
    id: number,
    site: Op,
    readonly fn: LinkedFunction,
    /** The number of a context. */
    readonly environment: number,
  ) {
    super(id, site);
  }
}

/** The name is a string's text, a native's path, or what a made function does. */
export class Named<OwnKind extends NamedKind> extends HasProperties {
  constructor(
    id: number,
    readonly kind: OwnKind,
    readonly name: string,
    site: Op | undefined,
    /** Set for what comes from a closed module. */
    readonly door: Door | undefined,
  ) {
    super(id, site);
  }
}

export class Namespace extends HasProperties {
  readonly kind = Kind.Namespace;
  /** Whether every export has been made a property. */
  isFilled = false;

  constructor(
    id: number,
    readonly module: LinkedModule,
  ) {
    super(id, undefined);
  }
}

export type Text = Named<Kind.Text>;
export type Native = Named<Kind.Native>;
export type Opaque = Named<Kind.Opaque>;
export type Made = Named<Kind.Made>;
export type HeapObject = Data | Closure | Namespace | Text | Native | Opaque | Made;

export const isFunction = (object: HeapObject): object is Closure | Made => object.kind >= Kind.Closure;

/** Its properties are the program's, and all that was written to them is known. */
export const isOfProgram = ({ kind }: HeapObject): boolean => kind < Kind.Text || kind > Kind.Overflow;

export const functionOf = (object: HeapObject): LinkedFunction | undefined =>
  object.kind === Kind.Closure ? object.fn : undefined;

/** A function of a class's prototype. */
export const isMethod = (object: HeapObject): boolean =>
  object.kind === Kind.Closure && object.home?.owner !== undefined;

/** A literal that a function writes as an argument, or the props of an element. Its strings are followed. */
export const isMessage = ({ site }: HeapObject): boolean =>
  site?.code === Code.Object && (site.flags & Flag.Exact) !== 0;

/** A class that is written with `extends`. */
export const isDerived = ({ fn }: Closure): boolean => fn.summary.ops.some(({ flags }) => flags & Flag.Super);
