/** Moves values until nothing changes: the surest and cheapest steps first. */
import type { Agenda } from './agenda.js';
import type { Calling } from './calling.js';
import { Field } from './cells.js';
import type { Context } from './context.js';
import type { Dispatcher } from './dispatcher.js';
import { DETAIL, ITEM, NEXT, NO_ENTRY } from './lists.js';
import { CALLBACK, type Network } from './network.js';
import type { Operations } from './operations.js';
import type { Starting } from './starting.js';
import type { Cell } from './values.js';

export class Propagation {
  private begun = 0;

  constructor(
    private readonly network: Network,
    private readonly contexts: readonly Context[],
    private readonly agenda: Agenda,
    private readonly starting: Starting,
    private readonly operations: Operations,
    private readonly calling: Calling,
    private readonly dispatcher: Dispatcher,
  ) {}

  /** A list is walked as far as its last entry of now: later ones are given the value when they are attached. */
  private passOn(cell: Cell): void {
    const { network } = this;
    const { lists } = network;
    for (let done = network.advance(cell); done >= 0; done = network.advance(cell)) {
      const value = network.valueAt(cell, done);
      const watchers = network.get(cell, Field.Watchers);
      network.passAlongEdges(cell, value);
      for (let entry = lists.entries[watchers + NEXT]!; entry !== NO_ENTRY;) {
        const item = lists.entries[entry + ITEM]!;
        const slot = lists.entries[entry + DETAIL]!;
        if (slot === CALLBACK) network.watchers.tell(item, value);
        else this.operations.fireAll(this.contexts[item]!, slot, value, done);
        entry = entry === watchers ? NO_ENTRY : lists.entries[entry + NEXT]!;
      }
    }
    const links = network.get(cell, Field.Links);
    for (let entry = lists.entries[links + NEXT]!; entry !== NO_ENTRY;) {
      this.dispatcher.reconsider(lists.entries[entry + ITEM]!);
      entry = entry === links ? NO_ENTRY : lists.entries[entry + NEXT]!;
    }
  }

  /** Works until every value that is under way has arrived. */
  flush(): void {
    const { network, contexts } = this;
    for (;;) {
      while (this.begun < contexts.length) this.starting.begin(contexts[this.begun++]!);
      const cell = network.changed.take();
      if (cell) {
        this.passOn(cell);
        continue;
      }
      const job = network.jobs.take();
      const arrival = job ? undefined : this.agenda.arrivals.take();
      if (job) job();
      else if (arrival) this.calling.arrive(arrival);
      else return;
    }
  }
}
