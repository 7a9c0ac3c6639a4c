/** Follows an export through renames and barrels to where it is defined. */
import type { LocalExport, Reexport } from '../summary/summary.js';
import { type Target, Unit } from './units.js';

export type Wanted = [unit: Unit, request: number];

export type Origin =
  | { unit: Unit; local: LocalExport }
  /** A property, or with `*` the whole, of modules whose exports are not spelled out. */
  | { targets: Target[]; name: string }
  /** These must be loaded first. */
  | { wanted: Wanted[] };

interface Table {
  names: Map<string, [Unit, LocalExport | Reexport]>;
  /** What `export *` takes from CommonJS and external modules. */
  open: Target[];
}

function addNames(names: Table['names'], unit: Unit, withDefault: boolean): void {
  for (const entry of [...unit.summary.exports, ...unit.summary.reexports]) {
    if (!names.has(entry.name) && (withDefault || entry.name !== 'default')) names.set(entry.name, [unit, entry]);
  }
}

export class Exports {
  private readonly own = new Map<Unit, Table['names']>();
  private readonly whole = new Map<Unit, Table>();
  private readonly incomplete = new Map<Unit, Wanted[]>();

  /** Built once for a barrel, so that ten thousand names do not each search ten thousand modules. */
  tableOf(barrel: Unit): Table | Wanted[] {
    const known = this.whole.get(barrel);
    if (known) return known;
    const before = this.incomplete.get(barrel);
    if (before && before[0]![0].targets[before[0]![1]] === undefined) return before;
    const table: Table = { names: new Map(), open: [] };
    const wanted: Wanted[] = [];
    const units = new Set([barrel]);
    for (const unit of units) {
      addNames(table.names, unit, unit === barrel);
      for (const request of unit.summary.stars) {
        const target = unit.targets[request];
        if (target === undefined) wanted.push([unit, request]);
        else if (target instanceof Unit && target.summary.isEsm) units.add(target);
        else if (target) table.open.push(target);
      }
    }
    if (wanted.length > 0) this.incomplete.set(barrel, wanted);
    else this.whole.set(barrel, table);
    return wanted.length > 0 ? wanted : table;
  }

  private ownNames(unit: Unit): Table['names'] {
    let names = this.own.get(unit);
    if (!names) {
      this.own.set(unit, (names = new Map()));
      addNames(names, unit, true);
    }
    return names;
  }

  originOf(importer: Unit, firstRequest: number, firstName: string): Origin {
    const target = importer.targets[firstRequest];
    return target === undefined ? { wanted: [[importer, firstRequest]] } : this.originIn(target, firstName);
  }

  originIn(first: Target, firstName: string): Origin {
    const seen = new Set<Reexport>();
    let [target, name] = [first, firstName];
    while (target instanceof Unit && target.summary.isEsm && name !== '*') {
      let found = this.ownNames(target).get(name);
      if (!found) {
        const table = this.tableOf(target);
        if (Array.isArray(table)) return { wanted: table };
        found = table.names.get(name);
        if (!found) return { targets: table.open, name };
      }
      const [unit, entry] = found;
      if ('slot' in entry) return { unit, local: entry };
      if (seen.has(entry)) return { targets: [], name };
      seen.add(entry);
      const next = unit.targets[entry.request];
      if (next === undefined) return { wanted: [[unit, entry.request]] };
      [target, name] = [next, entry.imported];
    }
    return { targets: [target], name };
  }
}
