/** An accessor that `defineProperty` turns out to make is also run for the accesses that came before it. */
import { Code, NONE } from '../../summary/ops.js';
import type { Island } from '../linking/islands.js';
import type { Access } from './access.js';
import type { Agenda } from './agenda.js';
import type { Account, Site } from './context.js';
import type { Network } from './network.js';
import type { Value } from './values.js';
import { callAt } from './written-call.js';

export class LateAccessors {
  private readonly found = new Map<Island, Set<string>>();

  constructor(
    private readonly network: Network,
    private readonly agenda: Agenda,
    private readonly access: Access,
  ) {}

  note({ caller }: Site, name: string): void {
    const { island } = caller.account;
    if (!island.accessors.has(name)) this.found.set(island, (this.found.get(island) ?? new Set()).add(name));
  }

  private redo(site: Site, object: Value): void {
    const { caller, op } = site;
    if (op.code === Code.Load) this.access.runGetter(site, object, op.name, caller.optionalCell(op.to));
    else if (op.code === Code.Store) this.access.runSetter(site, object, op.name, caller.optionalCell(op.value));
    else if (op.code === Code.Invoke) {
      const callees = this.network.newCell();
      this.access.runGetter(site, object, op.name, callees);
      this.agenda.callAll(callAt(caller, op), callees, this.network.cellOf(object));
    }
  }

  /** False if there were none. */
  run(accounts: readonly Account[]): boolean {
    if (this.found.size === 0) return false;
    for (const { island, fn, contexts } of accounts) {
      const names = this.found.get(island);
      for (const op of names ? fn.summary.ops : []) {
        if (op.from === NONE || !names!.has(op.name)) continue;
        for (const caller of contexts) for (const object of caller.valuesAt(op.from)) this.redo({ caller, op }, object);
      }
    }
    for (const [island, names] of this.found) for (const name of names) island.accessors.add(name);
    this.found.clear();
    return true;
  }
}
