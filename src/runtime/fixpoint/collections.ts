/** What sets and maps have in common: each of their changes is about one key. */
import { BOOL, DUAL_BOOL, type Bool, type DualBool } from './booleans.js';
import { Cell, checked, type AnyEquation } from './cell.js';
import type { Kind } from './solve.js';
import type { Untyped } from './stores.js';

export interface CollectionKind extends Kind {
  keyOf(change: Untyped): unknown;
}

/** Equality as `Set` and `Map` have it. */
export const isSameKey = (a: unknown, b: unknown): boolean => a === b || Object.is(a, b);

export function filter(kind: CollectionKind, keeps: (key: Untyped) => boolean, collection: unknown): AnyEquation {
  return new Cell(kind, [checked(collection, kind)], (emit) => (change) => {
    if (keeps(kind.keyOf(change))) emit(change);
  });
}

export function intersection(kind: CollectionKind, a: unknown, b: unknown): AnyEquation {
  return new Cell(kind, [checked(a, kind), checked(b, kind)], (emit) => {
    const keys = new Map<unknown, { firstInput: number; inBoth: boolean; held: unknown[] }>();
    return (change, input) => {
      const key = kind.keyOf(change);
      const state = keys.get(key) ?? { firstInput: input, inBoth: false, held: [] };
      keys.set(key, state);
      state.held.push(change);
      state.inBoth ||= input !== state.firstInput;
      if (state.inBoth) for (const released of state.held.splice(0)) emit(released);
    };
  });
}

export function has(kind: CollectionKind, key: unknown, collection: unknown): Bool {
  return new Cell(BOOL, [checked(collection, kind)], (emit) => (change) => {
    if (isSameKey(kind.keyOf(change), key)) emit(true);
  });
}

export function isEmpty(kind: CollectionKind, collection: unknown): DualBool {
  return new Cell(DUAL_BOOL, [checked(collection, kind)], (emit) => () => emit(false));
}
