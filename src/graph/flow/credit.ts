/**
 * Decides who gets a context or an object of their own. The function on whose behalf a call is made pays for it, so the
 * work is in proportion to the program, and one caller cannot use up what another needs.
 */
import { Code, Flag, NONE, type Op } from '../../summary/ops.js';
import { LIMITS } from '../limits.js';
import type { LinkedFunction, LinkedModule } from '../linked.js';
import type { Call } from './context.js';
import type { Network } from './network.js';
import type { Closure } from './objects.js';

/** How far up the callers a repeat of the same call is looked for. */
const ANCESTORS = 16;

function repeatsOf({ caller, op }: Call): number {
  let repeats = 0;
  let ancestor = caller.creator;
  for (let i = 0; ancestor && i < ANCESTORS; i++, ancestor = ancestor.caller.creator) if (ancestor.op === op) repeats++;
  return repeats;
}

/** A call of `super` that is not made on its own behalf, as it is where merged classes seem to extend each other. */
export function goesUpOnce({ caller, op }: Call): boolean {
  if (!(op.flags & Flag.Super)) return false;
  let ancestor = caller.creator;
  while (ancestor && ancestor.op !== op && ancestor.op.flags & Flag.Super) ancestor = ancestor.caller.creator;
  return ancestor?.op !== op;
}

/** By call, some functions. Most have one, and a set for each would take more memory than the contexts do. */
type Seen = Map<Op, LinkedFunction | Set<LinkedFunction>>;

function isFirst(seen: Seen, op: Op, fn: LinkedFunction): boolean {
  const known = seen.get(op);
  if (known instanceof Set) return known.size < known.add(fn).size;
  if (known !== fn) seen.set(op, known ? new Set([known, fn]) : fn);
  return known !== fn;
}

const storesUnderParameter = ({ summary: { ops, params } }: LinkedFunction): boolean =>
  params.length > 0 &&
  ops.some(({ code, key, value }) => code === Code.Store && key !== NONE && value !== NONE && params.includes(key));

/**
 * A module that files its functions one by one, as a bundle does its exports, would lose the last ones if it had to pay.
 * What is called from within such a setter does pay, or the contexts would multiply with each level.
 */
function filesOnLoad({ caller }: Call, callee: LinkedFunction): boolean {
  if (caller.payer.fn.kind !== 'module' || !storesUnderParameter(callee)) return false;
  let outer: LinkedFunction | undefined = caller.fn;
  while (outer && !storesUnderParameter(outer)) outer = outer.parent;
  return outer === undefined;
}

export class Credit {
  /** By call, the functions that it has had a context or an object of for nothing. */
  private readonly served: Seen = new Map();
  /** The same for what runs when a module loads, whose values are real and not made up for a root. */
  private readonly servedOnLoad: Seen = new Map();
  /** By module and callee, the operations that were free. */
  private readonly granted = new Map<LinkedModule, Map<LinkedFunction, number>>();
  private readonly spentByPackage = new Map<string, number>();

  /** By call, the functions that it has reached as one of several, in any context. */
  private readonly linked: Seen = new Map();

  constructor(private readonly network: Network) {}

  /**
   * For a call that has a closure already. Each function that a place in the code reaches is free once. So is, in each
   * context, a function of the user's that a dependency was handed as an argument.
   */
  paysForLink({ op, caller }: Call, { fn }: Closure): boolean {
    if (fn.module.isOwn && !caller.fn.module.isOwn && caller.fn.summary.params.includes(op.from)) return true;
    return isFirst(this.linked, op, fn) || this.network.spend(caller.payer.allowance, LIMITS.link);
  }

  /** Charges a context to the dependency that its function is of. */
  chargePackage({ module }: LinkedFunction, cost: number): void {
    if (!module.isOwn) this.spentByPackage.set(module.package, (this.spentByPackage.get(module.package) ?? 0) + cost);
  }

  isPackageSpent({ module }: LinkedFunction): boolean {
    return !module.isOwn && (this.spentByPackage.get(module.package) ?? 0) > LIMITS.packageOperations;
  }

  /** Or a large function that a module calls in a hundred places would be run a hundred times. */
  private isWithinGrant({ module }: LinkedFunction, callee: LinkedFunction, cost: number): boolean {
    const granted = this.granted.get(module) ?? this.granted.set(module, new Map()).get(module)!;
    const sum = (granted.get(callee) ?? 0) + cost;
    granted.set(callee, sum);
    return sum === cost || sum <= LIMITS.grant;
  }

  /** The first that each place in the code asks for, of each function, is free. `cost` is in operations. */
  pays(call: Call, callee: LinkedFunction, cost: number, handsFunction: boolean): boolean {
    const { payer, fn } = call.caller;
    const isNew = isFirst(payer.fn.kind === 'module' ? this.servedOnLoad : this.served, call.op, callee);
    if (isNew && (handsFunction || this.isWithinGrant(fn, callee, cost))) return true;
    if (handsFunction && (!fn.module.isOwn || filesOnLoad(call, callee))) return repeatsOf(call) < LIMITS.unrolling;
    if (payer.credit - cost < (handsFunction ? -LIMITS.overdraft : 0) || repeatsOf(call) >= LIMITS.unrolling)
      return false;
    payer.credit -= cost;
    return true;
  }
}
