/** Makes contexts, and finds them by number, function or module. */
import { appended } from '../../model/appended.js';
import { NONE, type Slot } from '../../summary/ops.js';
import { LIMITS } from '../limits.js';
import { type LinkedFunction, LinkedModule } from '../linked.js';
import type { Island, Islands } from '../linking/islands.js';
import { planOf } from '../text/plans.js';
import { Account, type Call, Context } from './context.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import type { Closure } from './objects.js';
import { Kind } from './values.js';

interface ModuleState {
  island: Island;
  /** Whether merely touching an object may run code, given the property's name. */
  isWatched: (name: string) => boolean;
}

const makesProxy = (module: unknown): boolean =>
  module instanceof LinkedModule && module.summary.hooks.includes('Proxy');

export class ContextTable {
  readonly all: Context[] = [];
  /** Of the functions that have a context, in the order in which they got one. */
  readonly accounts: Account[] = [];
  readonly topLevels = new Map<LinkedModule, Context>();
  private readonly byFunction = new Map<LinkedFunction, Account>();
  private readonly modules = new Map<LinkedModule, ModuleState>();

  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly islands: Islands,
  ) {}

  /** The function's module has been started, and any function round it has a context. */
  accountOf(fn: LinkedFunction): Account {
    return this.byFunction.get(fn) ?? this.openAccount(fn);
  }

  private openAccount(fn: LinkedFunction): Account {
    const { isWatched, island } = this.modules.get(fn.module)!;
    const plan = planOf(fn.summary, isWatched, (owner) => this.byFunction.get(fn.module.functions[owner]!)!.plan);
    const allowance = this.network.newAllowance(LIMITS.values + LIMITS.valuesPerOperation * plan.size);
    const account = new Account(fn, plan, island, allowance);
    this.byFunction.set(fn, account);
    return account;
  }

  contextsOf(fn: LinkedFunction): readonly Context[] {
    return this.byFunction.get(fn)?.contexts ?? [];
  }

  /** Those of one closure. */
  contextsFor({ contexts }: Closure): Context[] {
    if (typeof contexts === 'number') return [this.all[contexts]!];
    return Array.from(contexts?.values() ?? [], (id) => this.all[id]!);
  }

  find({ contexts }: Closure, key: number): Context | undefined {
    const id = typeof contexts === 'number' ? contexts : contexts?.get(key);
    return id !== undefined && this.all[id]!.key === key ? this.all[id] : undefined;
  }

  /** From now on it is found by this key, and by no earlier one. */
  register(context: Context, key: number): Context {
    const closure = context.closure!;
    let { contexts } = closure;
    if (contexts === undefined || contexts === context.id) closure.contexts = context.id;
    else {
      if (typeof contexts === 'number') contexts = closure.contexts = new Map([[this.all[contexts]!.key, contexts]]);
      if (contexts.get(context.key) === context.id) contexts.delete(context.key);
      contexts.set(key, context.id);
    }
    context.key = key;
    return context;
  }

  /** Its operations start when the solver gets to it. */
  create(fn: LinkedFunction, closure?: Closure, creator?: Call): Context {
    const { all, network, objects } = this;
    const account = this.accountOf(fn);
    const outer = closure && all[closure.environment];
    // A dependency is read to answer a question, and has an allowance for that.
    const payer = creator && fn.module.isOwn ? creator.caller.payer : account;
    const context = new Context(network, all.length, account, closure, outer, creator, payer);
    const { rest, params, argumentsObject, captures } = fn.summary;
    all.push(context);
    context.firstObject = objects.all.length;
    if (account.contexts.length === 0) this.accounts.push(account);
    account.contexts = appended(account.contexts, context);

    for (let i = 0; i < captures.length; i++) {
      const { slot, owner, ownerSlot } = captures[i]!;
      let environment = outer!;
      while (environment.fn.index !== owner) environment = environment.environment!;
      context.bind(slot, environment.cell(ownerSlot));
    }

    if (rest !== NONE) this.gather(context, rest, params.length);
    if (argumentsObject !== NONE) this.gather(context, argumentsObject, 0);
    return context;
  }

  /** Gives the slot an array of the arguments from `first` on. */
  private gather(context: Context, slot: Slot, first: number): void {
    const array = this.objects.data(Kind.Array, context.fn.summary.ops[0]);
    this.network.add(context.cell(slot), array.value);
    context.gathered = appended(context.gathered, { array, first });
  }

  /** Starts the module, if this is the first time. */
  topLevelOf(module: LinkedModule, importer?: LinkedModule): Context {
    let top = this.topLevels.get(module);
    if (top) return top;
    const island = this.islands.of(module, importer);
    const nearProxy = makesProxy(module) || module.targets.some(makesProxy);
    // A dependency that is not loaded yet may have a signal, whose getter is by convention `value`.
    const isWatched = (name: string): boolean =>
      nearProxy || island.accessors.has(name) || island.hooks.has(name) || name === 'value';
    this.modules.set(module, { island, isWatched });
    this.topLevels.set(module, (top = this.create(module.functions[0]!)));
    return top;
  }
}
