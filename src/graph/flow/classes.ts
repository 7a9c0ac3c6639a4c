/** Which object a `new` gives: one of its own, or its class's representative. */
import { allocates, type Op, THIS } from '../../summary/ops.js';
import { LIMITS } from '../limits.js';
import { callsValues } from '../text/runs-argument.js';
import { Trait } from './cells.js';
import { type Call, methodRound } from './context.js';
import type { ContextTable } from './context-table.js';
import type { Credit } from './credit.js';
import type { Heap } from './heap.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import { type Closure, type Data, functionOf, type HeapObject, isMethod } from './objects.js';
import { Queue } from './queue.js';
import { Kind } from './values.js';

interface Traits {
  /** In operations, with the constructors of its superclasses. */
  cost: number;
  /** Its objects come to differ whatever they are made from: they have lists, or call what they are given later. */
  hasState: boolean;
  /** The first `new` that was given the representative. */
  firstSite: Op | undefined;
}

export class Classes {
  /** Those whose representative is new, and has yet to be run through the constructor. */
  readonly unconstructed = new Queue<Closure>();
  private readonly traits = new Map<Closure, Traits>();

  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly heap: Heap,
    private readonly contexts: ContextTable,
    private readonly credit: Credit,
  ) {}

  private newInstance(closure: Closure): Data {
    const object = this.objects.data(Kind.Object);
    const prototype = this.heap.prototypeOf(closure);
    object.shape = prototype.id;
    this.heap.addPrototype(object, prototype.value);
    return object;
  }

  /** The class of the object whose method made this class, itself or in a callback. */
  private makerOf({ environment }: Closure): Closure | undefined {
    const [receiver] = methodRound(this.contexts.all[environment]!).valuesAt(THIS);
    return receiver === undefined ? undefined : this.objects.classOf(this.objects.of(receiver));
  }

  /**
   * `clone` may make a class for each copy, whose `clone` makes the next. Each representative gets contexts that nobody
   * pays for, so past a few generations one class stands for the rest.
   */
  private standInFor(closure: Closure): Closure {
    const line = new Set([closure]);
    for (const each of line) line.add(this.makerOf(each) ?? each);
    return line.size > LIMITS.unrolling ? [...line].at(-LIMITS.unrolling)! : closure;
  }

  /** The instance that stands for those made outside the bundle, and for those that are not kept apart. */
  representativeOf(closure: Closure): Data {
    if (closure.representative) return closure.representative;
    const standIn = this.standInFor(closure);
    if (!standIn.representative) {
      standIn.representative = this.newInstance(standIn);
      this.unconstructed.push(standIn);
    }
    return (closure.representative = standIn.representative);
  }

  /** What a function is taken to be called on where no call says. */
  likelyReceiver({ home }: Closure): HeapObject | undefined {
    if (home?.owner) return this.representativeOf(home.owner);
    if (home?.kind === Kind.Native && home.name.endsWith('.prototype')) {
      const cell = this.heap.internal(home, 'instance');
      if (this.network.sizeOf(cell) === 0) {
        const instance = this.objects.data(Kind.Object);
        this.heap.addPrototype(instance, home.value);
        this.network.add(cell, instance.value);
      }
      return this.objects.of(this.network.firstOf(cell)!);
    }
    // A literal that objects are created from is not itself their `this`.
    return (home?.kind === Kind.Object && home.heir) || home;
  }

  /** Whether a method calls a function that is a value, as that of a signal or a store does. */
  private callsWhatItHolds(closure: Closure): boolean {
    for (const { writes = [] } of this.heap.chainOf(this.heap.prototypeOf(closure))) {
      for (const { source } of writes) {
        const method = this.network.firstOf(source);
        const fn = method === undefined ? undefined : functionOf(this.objects.of(method));
        if (fn && callsValues(fn)) return true;
      }
    }
    return false;
  }

  private traitsOf(closure: Closure): Traits {
    let traits = this.traits.get(closure);
    if (traits) return traits;
    traits = { cost: 0, hasState: false, firstSite: undefined };
    for (const link of this.heap.chainOf(closure)) {
      if (link.kind === Kind.Native)
        traits.hasState ||= link.name !== 'Function.prototype' && !link.name.endsWith('Error');
      if (link.kind !== Kind.Closure) continue;
      traits.cost += this.contexts.accountOf(link.fn).plan.size;
      traits.hasState ||= link.fn.summary.ops.some(allocates);
    }
    traits.hasState ||= traits.cost <= LIMITS.constructor && this.callsWhatItHolds(closure);
    this.traits.set(closure, traits);
    return traits;
  }

  objectFor(call: Call, closure: Closure, isWeak: boolean): Data {
    const { network } = this;
    const traits = this.traitsOf(closure);
    const handsFunction = call.args.some((arg) => network.is(arg, Trait.HasFunction));
    const mayDiffer = traits.hasState || call.args.some((arg) => network.sizeOf(arg) > 0);
    const isWorthIt = handsFunction || (mayDiffer && traits.cost <= LIMITS.constructor);
    if (!isWeak && isWorthIt && this.credit.pays(call, closure.fn, traits.cost, handsFunction)) {
      const instance = this.newInstance(closure);
      if (call.caller.closure && (call.caller.fn.kind === 'constructor' || isMethod(call.caller.closure)))
        instance.partAt = call.op;
      return instance;
    }
    const representative = this.representativeOf(closure);
    if (!isWeak && ((traits.firstSite ??= call.op) !== call.op || isWorthIt)) representative.isShared = true;
    return representative;
  }
}
