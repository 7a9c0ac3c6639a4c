import { when, type Bool, type DualBool } from './booleans.js';
import { Cell, checked, joinAll, lazy, type AnyEquation, type Equation } from './cell.js';
import { filter, has, intersection, isEmpty, isSameKey, type CollectionKind } from './collections.js';
import { checkSameKind, MapStore, type EntryChange } from './map-store.js';
import type { Untyped } from './stores.js';

declare const valueType: unique symbol;

/** The smallest map that satisfies its equations. `Value` is the type of its values' equations: `Bool`, `SetOf<string>`. */
export interface MapOf<Key, Value extends AnyEquation> extends Equation<
  ReadonlyMap<Key, ReturnType<Value['get']>>,
  'map'
> {
  readonly [valueType]?: Value;
}

const MAP: CollectionKind = {
  name: 'map',
  createStore: () => new MapStore(),
  keyOf: (change: EntryChange) => change.key,
};

function checkedValue(value: unknown): Cell {
  const cell = checked(value);
  if (!cell.kind.createEntry) throw new TypeError('The values of a map cannot be maps.');
  return cell;
}

function fromEntries(entries: Iterable<readonly [unknown, unknown]>): AnyEquation {
  const pairs = [...entries].map(([key, value]) => ({ key, cell: checkedValue(value) }));
  const values = pairs.map(({ cell }) => cell);
  return new Cell(MAP, values, (emit) => {
    for (const { key, cell } of pairs) emit({ key, kind: cell.kind, changes: [] });
    return (change, input) => emit({ key: pairs[input]!.key, kind: values[input]!.kind, changes: [change] });
  });
}

function valueAt(key: unknown, within: unknown, least: Cell): Untyped {
  return new Cell(least.kind, [least, checked(within, MAP)], (emit) => (change: EntryChange, input) => {
    if (input === 0) {
      emit(change);
    } else if (isSameKey(change.key, key)) {
      checkSameKind(least.kind, change.kind);
      for (const inner of change.changes) emit(inner);
    }
  });
}

/** Wherever two values meet at one key they are joined: by union for sets, by `or` for `bool`, by `and` for `dualBool`. */
interface Maps {
  of<Key = never, Value extends AnyEquation = never>(entries?: Iterable<readonly [Key, Value]>): MapOf<Key, Value>;
  /** An equation that may mention itself, or ones that are declared later. */
  lazy<Key, Value extends AnyEquation>(define: () => MapOf<Key, Value>): MapOf<Key, Value>;
  insert<Key, Value extends AnyEquation>(key: Key, value: Value, into: MapOf<Key, Value>): MapOf<Key, Value>;
  delete<Key, Value extends AnyEquation>(key: Key, from: MapOf<Key, Value>): MapOf<Key, Value>;
  /** Sees the key alone: the value may still grow. */
  filter<Key, Value extends AnyEquation>(keeps: (key: Key) => boolean, from: MapOf<Key, Value>): MapOf<Key, Value>;
  union<Key, Value extends AnyEquation>(a: MapOf<Key, Value>, b: MapOf<Key, Value>): MapOf<Key, Value>;
  unions<Key, Value extends AnyEquation>(maps: Iterable<MapOf<Key, Value>>): MapOf<Key, Value>;
  /** The keys that both have. */
  intersection<Key, Value extends AnyEquation>(a: MapOf<Key, Value>, b: MapOf<Key, Value>): MapOf<Key, Value>;
  /** `entries` if the condition holds, else the empty map. */
  when<Key, Value extends AnyEquation>(condition: Bool, entries: MapOf<Key, Value>): MapOf<Key, Value>;
  /** The value at `key`, joined with `least`. That is the whole answer where the key is missing. */
  at<Key, Value extends AnyEquation>(key: Key, within: MapOf<Key, Value>, least: Value): Value;
  has<Key>(key: Key, within: MapOf<Key, AnyEquation>): Bool;
  isEmpty(entries: MapOf<unknown, AnyEquation>): DualBool;
}

/** Maps from plain keys to equations, with the least solution: `m = m` is empty. */
export const map: Maps = {
  of: (entries = []) => fromEntries(entries),
  lazy: (define) => lazy(MAP, define),
  insert: (key, value, into) => joinAll(MAP, [fromEntries([[key, value]]), into]),
  delete: (key, from) => filter(MAP, (other) => !isSameKey(other, key), from),
  filter: (keeps, from) => filter(MAP, keeps, from),
  union: (a, b) => joinAll(MAP, [a, b]),
  unions: (maps) => joinAll(MAP, maps),
  intersection: (a, b) => intersection(MAP, a, b),
  when: (condition, entries) => when(MAP, condition, entries),
  at: (key, within, least) => valueAt(key, within, checkedValue(least)),
  has: (key, within) => has(MAP, key, within),
  isEmpty: (entries) => isEmpty(MAP, entries),
};
