/** Keeps a saved original apart from its replacement: `const old = o.m; o.m = () => old()` is no cycle. */
import { Flag, type Op } from '../../summary/ops.js';
import type { Account, Context, Link } from './context.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import { isFunction, isOfProgram } from './objects.js';
import { type Cell, type Value, WEAK } from './values.js';

const PLACES = 2 ** 27;

/** Later contexts, and later places in one context, rank higher. Never 0, which is the rank of an original. */
const rankOf = (context: Context, op: Op): number => context.id * PLACES + op.index + 1;

export class Patches {
  /** Saved originals that a second run of their function would replace. */
  private heldBack: [Account, Cell, Value][] = [];

  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
  ) {}

  save(caller: Context, op: Op, value: Value): void {
    const { patchRank } = this.objects.of(value);
    // Another context need not be another run. Where the original is kept in a property, a second would overwrite it.
    const isOwnPatch = (op.flags & Flag.Stored) !== 0 && patchRank % PLACES === op.index + 1;
    if (patchRank < rankOf(caller, op) && !isOwnPatch) this.network.pass(caller.cell(op.to), value, 0);
    else if (op.flags & Flag.Stored && !(op.flags & Flag.OnNewObject))
      this.heldBack.push([caller.account, caller.cell(op.to), value]);
  }

  patch(caller: Context, op: Op, value: Value): void {
    const object = this.objects.of(value);
    // A variable is often given back what it held, which is then no replacement.
    const isNew =
      (object.id >= caller.firstObject && isOfProgram(object)) || (op.flags & Flag.Stored && isFunction(object));
    if (isNew && (isFunction(object) || !(op.flags & Flag.InLoop))) object.patchRank ||= rankOf(caller, op);
    this.network.pass(caller.cell(op.to), value, 0);
  }

  /** A patch that is installed twice saves itself as the original. True if there was such a one. */
  releaseRepeated(links: readonly Link[]): boolean {
    if (this.heldBack.length === 0) return false;
    const sites = new Map(this.heldBack.map(([{ fn }]) => [fn, new Set<Op>()]));
    for (const { closure, call } of links) sites.get(closure.fn)?.add(call.op);
    const isRepeated = ([{ fn }]: [Account, Cell, Value]): boolean => sites.get(fn)!.size > 1;
    const repeated = this.heldBack.filter(isRepeated);
    this.heldBack = this.heldBack.filter((held) => !isRepeated(held));
    for (const [, cell, value] of repeated) this.network.add(cell, value | WEAK);
    return repeated.length > 0;
  }
}
