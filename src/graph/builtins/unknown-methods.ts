/** A method that was not found is taken for the built-in of its name: `rows.map(f)` runs `f`, whatever `rows` is. */
import { Flag, type Op } from '../../summary/ops.js';
import type { Boundary } from '../flow/boundary.js';
import type { Builtins } from '../flow/calling.js';
import type { Context } from '../flow/context.js';
import type { Network } from '../flow/network.js';
import type { ObjectTable } from '../flow/object-table.js';
import { mayBeBuiltin } from '../flow/reached.js';
import { callAt } from '../flow/written-call.js';
import { isNamedAsWalk } from '../text/iterating.js';
import { methodNamed } from './paths.js';
import { BUILTINS } from './table.js';

function takesCallback(path: string): boolean {
  const { runs, defers, special } = BUILTINS.get(path)!;
  return runs !== undefined || defers !== undefined || special === 'emit' || special === 'dispatchEvent';
}

export class UnknownMethods {
  private seen = 0;

  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly contexts: readonly Context[],
    private readonly boundary: Boundary,
    private readonly builtins: Builtins,
  ) {}

  private apply(context: Context, op: Op): void {
    const known = context.calls?.[op.index];
    if (known?.hasCallee || !mayBeBuiltin(context.account.reachedAt(op))) return;
    const path = methodNamed(op.name);
    const foreign = known && this.boundary.foreign.get(known);
    if (path ? !takesCallback(path) : !foreign && !isNamedAsWalk(op.name)) return;
    const written = callAt(context, op);
    const call = written.derive('call', '', written.args, written.result);
    call.byName = true;
    if (!path) return this.boundary.guessCallbacks(call, op.name, foreign?.door);
    this.builtins.applyNative(call, this.objects.native(path), context.optionalCell(op.from) ?? this.network.newCell());
  }

  /** Goes through the contexts that are new since the last time. False if there are none. */
  next(): boolean {
    const hasNew = this.seen < this.contexts.length;
    while (this.seen < this.contexts.length) {
      const context = this.contexts[this.seen++]!;
      for (const op of context.plan.invokes)
        if (op.args.length > 0 && !(op.flags & Flag.Computed)) this.apply(context, op);
    }
    return hasNew;
  }
}
