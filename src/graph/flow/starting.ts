/** What a context does at its start: it makes its literals and closures, and connects to what lies outside it. */
import { Code, LONGEST_NAME, NONE, type Op, type Slot, WILDCARD } from '../../summary/ops.js';
import { Holds } from '../text/plans.js';
import type { Access } from './access.js';
import type { Agenda } from './agenda.js';
import { Field, Trait } from './cells.js';
import type { ContextTable } from './context-table.js';
import type { Context } from './context.js';
import type { Heap } from './heap.js';
import type { Linker } from './linker.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import type { Operations } from './operations.js';
import { type Cell, Kind } from './values.js';

export class Starting {
  /** By import, what it leads to. */
  private readonly imported = new Map<Op, Cell>();

  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly heap: Heap,
    private readonly contexts: ContextTable,
    private readonly agenda: Agenda,
    private readonly linker: Linker,
    private readonly access: Access,
    private readonly operations: Operations,
  ) {}

  private connectImport(caller: Context, op: Op, to: Cell): Cell {
    this.linker.importInto(caller.fn.module, op.index, op.name || '*', to, (object, name) =>
      this.access.load({ caller, op }, object, name, to),
    );
    return to;
  }

  /** Where the definition is at hand, an import is that very variable. */
  private importedCell(caller: Context, op: Op): Cell {
    let cell = this.imported.get(op);
    if (!cell) {
      const { module } = caller.fn;
      const origin = this.linker.exports.originOf(module, op.index, op.name);
      cell =
        'local' in origin
          ? this.contexts.topLevelOf(origin.module, module).cell(origin.local.slot)
          : this.connectImport(caller, op, this.network.newCell());
      this.imported.set(op, cell);
    }
    return cell;
  }

  /** Where the gap's string is not known, or the whole would be no name, the pattern stays. */
  private fillIn(pattern: string, gap: Cell, to: Cell): void {
    this.agenda.withKeys(gap, (part, isUnsure) => {
      const fits =
        part !== undefined && !isUnsure && !part.includes(WILDCARD) && pattern.length + part.length <= LONGEST_NAME;
      this.network.add(to, this.objects.text(fits ? pattern.split(WILDCARD).join(part) : pattern).value);
    });
  }

  private start(caller: Context, op: Op): void {
    const { network, objects } = this;
    const to = caller.cell(op.to);
    const { module } = caller.fn;
    switch (op.code) {
      case Code.Closure:
        return network.add(to, objects.closure(op, module.functions[op.index]!, caller.id).value);
      case Code.Self:
        return network.add(to, caller.closure!.value);
      case Code.Object:
      case Code.Array: {
        const literal = objects.data(op.code === Code.Array ? Kind.Array : Kind.Object, op);
        literal.holdsFunction = (caller.plan.holds[op.to]! & Holds.Row) !== 0;
        return network.add(to, literal.value);
      }
      case Code.Text:
        return op.key === NONE
          ? network.add(to, objects.text(op.name).value)
          : this.fillIn(op.name, caller.cell(op.key), to);
      case Code.Module:
        if (!module.summary.isEsm) network.add(to, this.linker.moduleObject(module).value);
        return;
      case Code.Require:
        this.connectImport(caller, op, to);
    }
  }

  /** Runs the operations that wait for a slot whose cell belongs to something else. */
  private useOuter(context: Context, slot: Slot): void {
    if (!context.plan.uses[slot]) return;
    const { network, operations } = this;
    const cell = context.cell(slot);
    const constant = network.is(cell, Trait.Constant) ? network.onlyOf(cell) : undefined;
    if (constant !== undefined) return operations.fireAll(context, slot, constant, 0);
    network.attach(cell, Field.Watchers, context.id, slot);
    const done = network.get(cell, Field.Done);
    for (let i = 0; i < done; i++) operations.fireAll(context, slot, network.valueAt(cell, i), i);
  }

  begin(context: Context): void {
    const { starters } = context.plan;
    const { captures } = context.fn.summary;
    for (let i = 0; i < starters.length; i++) {
      const op = starters[i]!;
      if (op.code === Code.Global) context.bind(op.to, this.heap.view(this.objects.native('globalThis'), op.name));
      else if (op.code === Code.Import) context.bind(op.to, this.importedCell(context, op));
      else this.start(context, op);
    }
    for (let i = 0; i < starters.length; i++) {
      const { code, to } = starters[i]!;
      if (code === Code.Global || code === Code.Import) this.useOuter(context, to);
    }
    for (let i = 0; i < captures.length; i++) this.useOuter(context, captures[i]!.slot);
  }
}
