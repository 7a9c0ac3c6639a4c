import type { Kind } from './solve.js';
import { inFixedOrder, type SetStore, type ValueStore } from './stores.js';

/** The key is present, and its value has grown by `changes`, which may be none. */
export interface EntryChange {
  key: unknown;
  kind: Kind;
  changes: Iterable<unknown>;
}

interface Entry {
  key: unknown;
  kind: Kind;
  store: SetStore | ValueStore<unknown>;
  announced: boolean;
}

export function checkSameKind(expected: Kind, found: Kind): void {
  if (expected !== found) throw new TypeError(`One key of a map holds both ${expected.name} and ${found.name}.`);
}

/** Holds a map, and passes on each key once and then the growth of its value. */
export class MapStore {
  private readonly entries = new Map<unknown, Entry>();
  private readonly touched = new Set<Entry>();

  add(change: unknown): void {
    const { key, kind, changes } = change as EntryChange;
    const entry = this.entries.get(key) ?? { key, kind, store: kind.createEntry!(), announced: false };
    checkSameKind(entry.kind, kind);
    this.entries.set(key, entry);
    this.touched.add(entry);
    for (const inner of changes) entry.store.add(inner);
  }

  takeNews(): EntryChange[] {
    const news: EntryChange[] = [];
    for (const entry of this.touched) {
      const changes = entry.store.takeNews();
      if (changes.length > 0 || !entry.announced) news.push({ key: entry.key, kind: entry.kind, changes });
      entry.announced = true;
    }
    this.touched.clear();
    return news;
  }

  contents(): EntryChange[] {
    return [...this.entries.values()].map(({ key, kind, store }) => ({ key, kind, changes: store.contents() }));
  }

  value(): ReadonlyMap<unknown, unknown> {
    return new Map(inFixedOrder(this.entries.keys()).map((key) => [key, this.entries.get(key)!.store.value()]));
  }
}
