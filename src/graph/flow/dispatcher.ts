/**
 * Gives a link the context that it runs its callee in. Calls with the same receiver and arguments share one. A call
 * that cannot pay for a new one gets the callee's summary context, which knows only the class of its receiver.
 */
import { appended } from '../../model/appended.js';
import { Flag, NONE, type Op, THIS } from '../../summary/ops.js';
import { LIMITS } from '../limits.js';
import { Holds, Matters } from '../text/plans.js';
import { mayRunArgument } from '../text/runs-argument.js';
import type { Agenda } from './agenda.js';
import { Field, scramble, Trait } from './cells.js';
import type { Classes } from './classes.js';
import { type Args, type Call, type Context, Link } from './context.js';
import type { ContextTable } from './context-table.js';
import { type Credit, goesUpOnce } from './credit.js';
import type { Handover } from './handover.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import { type Closure, type HeapObject, isMethod } from './objects.js';
import { Queue } from './queue.js';
import { type Cell, Kind, type Value, WEAK } from './values.js';

const keyAt = (position: number, hash: number): number => scramble(hash + Math.imul(position + 1, 0x632be5ab));
const summaryKey = (receiver: HeapObject | undefined): number => (receiver ? keyAt(0, scramble(receiver.value)) : 0);

const handsWrittenFunction = ({ call: { op, caller, depth }, closure }: Link): boolean =>
  depth === 0 && isMethod(closure) && op.args.some((slot) => slot !== NONE && caller.plan.holds[slot]! & Holds.Closure);

export class Dispatcher {
  readonly links: Link[] = [];
  /** Links that are new, or whose arguments have grown. */
  readonly undispatched = new Queue<Link>();
  /** Counts up as more code is taken in. */
  stage = 0;
  private readonly siteNumbers = new Map<Op, number>();

  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly contexts: ContextTable,
    private readonly agenda: Agenda,
    private readonly classes: Classes,
    private readonly credit: Credit,
    private readonly handover: Handover,
  ) {}

  link(call: Call, closure: Closure, receiver: Cell | undefined, weak: boolean, isOnShared: boolean): void {
    const { network } = this;
    const { plan } = this.contexts.accountOf(closure.fn);
    const link = new Link(call, closure, weak, plan.matters[THIS] ? receiver : undefined, plan, isOnShared);
    call.caller.links = appended(call.caller.links, link);
    const number = this.links.push(link) - 1;
    this.undispatched.push(link);
    const { inputs } = link;
    for (let i = 0; i < inputs.length; i++) {
      const input = inputs[i];
      if (input && !(network.is(input, Trait.Constant) && network.sizeOf(input) > 0))
        network.attach(input, Field.Links, number, 0);
    }
  }

  /** An argument of the link with this number has grown. */
  reconsider(number: number): void {
    const link = this.links[number]!;
    if (!link.isQueued) this.undispatched.push(link);
    link.isQueued = true;
  }

  /** The context of a closure that is called with nothing but a receiver. Whoever makes it, it is the same. */
  summaryContext(closure: Closure, given: HeapObject | undefined): Context {
    const receiver = this.contexts.accountOf(closure.fn).plan.matters[THIS] ? given : undefined;
    const key = summaryKey(receiver);
    const known = this.contexts.find(closure, key);
    if (known) return known;
    const context = this.contexts.register(this.contexts.create(closure.fn, closure), key);
    if (receiver) this.handover.receiver(context, receiver.value);
    return context;
  }

  /** The one object that stands for the receiver in a summary context. */
  summaryReceiver(closure: Closure, value: Value | undefined): HeapObject | undefined {
    if (value === undefined) return undefined;
    const object = this.objects.of(value);
    if (object.kind === Kind.Declared || object === closure.home) return object;
    const owner = this.objects.classOf(object);
    return owner ? this.classes.representativeOf(owner) : this.classes.likelyReceiver(closure);
  }

  /** Whether the value tells one context from another. Others are passed to whichever the call gets. */
  private isDistinctive(value: Value, takesText: boolean): boolean {
    const kind = this.objects.kindOf(value);
    if (kind >= Kind.Closure) return true;
    if (kind === Kind.Text) return takesText;
    return !(value & WEAK) && kind < Kind.Opaque;
  }

  private keyOf({ closure, weak, plan: { matters, holds } }: Link, inputs: Args): number {
    const { network } = this;
    const { params } = closure.fn.summary;
    let key = weak ? 1 : 0;
    for (let i = 0; i < inputs.length; i++) {
      const size = network.sizeOf(inputs[i]);
      if (size === 0) continue;
      const takesText = i > params.length || (i > 0 && (matters[params[i - 1]!]! & Matters.Text) !== 0);
      const isPrimitive = i > 0 && i <= params.length && (holds[params[i - 1]!]! & Holds.Primitive) !== 0;
      let hash = 0;
      for (let at = 0; at < size; at++) {
        const value = network.valueAt(inputs[i]!, at);
        if (this.isDistinctive(value, takesText) && (!isPrimitive || this.objects.kindOf(value) === Kind.Text))
          hash = (hash + scramble(value)) | 0;
      }
      if (hash !== 0) key = (key + keyAt(i, hash)) | 0;
    }
    return key;
  }

  private numberOf(site: Op): number {
    return this.siteNumbers.get(site) ?? this.siteNumbers.set(site, this.siteNumbers.size + 1).size;
  }

  /** What a factory makes is new on each call, so its contexts are also told apart by where it is called. */
  private siteKey({ op, caller }: Call): number {
    const outer = caller.plan.isFactory && caller.creator ? this.numberOf(caller.creator.op) : 0;
    return scramble(this.numberOf(op) + Math.imul(outer, 0x85ebca6b));
  }

  private handsFunction(inputs: Args): boolean {
    const { network, objects } = this;
    for (let i = 0; i < inputs.length; i++) {
      const input = inputs[i];
      if (!input) continue;
      if (network.is(input, Trait.HasFunction)) return true;
      for (let at = network.sizeOf(input) - 1; at >= 0; at--) {
        const value = network.valueAt(input, at);
        if (!(value & WEAK) && objects.of(value).holdsFunction) return true;
      }
    }
    return false;
  }

  /** A factory that is called again by a closure that it made goes round in that context, as the data may. */
  private makerOfCaller({ call, closure }: Link): Context | undefined {
    let outer = call.caller.environment;
    while (outer && !(outer.closure === closure && outer.creator?.op === call.op)) outer = outer.environment;
    return outer;
  }

  private exactContext(link: Link, inputs: Args): Context | undefined {
    const { closure, call, plan, target: previous } = link;
    const key = this.keyOf(link, inputs) ^ (plan.isFactory ? this.siteKey(call) : 0);
    const known = this.contexts.find(closure, key);
    if (known) return known;
    const only = this.network.onlyOf(inputs[0]);
    const receiver = only === undefined || key === 0 ? undefined : this.objects.of(only);
    const standsForClass =
      receiver?.kind === Kind.Declared || (receiver && this.objects.classOf(receiver)?.representative === receiver);
    if (key === 0 || (standsForClass && key === summaryKey(receiver))) return this.summaryContext(closure, receiver);
    // Where no other call shares a context, it grows with its arguments.
    if (previous?.creator && previous.callers === 1) return this.contexts.register(previous, key);
    const maker = plan.isFactory ? this.makerOfCaller(link) : undefined;
    if (maker) return maker;
    // A new object has been paid for, with the constructors that it goes through. And every closure needs one context.
    const isNewObject = !previous && !standsForClass && (call.constructs ? receiver !== undefined : goesUpOnce(call));
    if (closure.contexts && !isNewObject && !this.credit.pays(call, closure.fn, plan.size, this.handsFunction(inputs)))
      return undefined;
    return this.contexts.register(this.contexts.create(closure.fn, closure, call), key);
  }

  /** How many calls the callee is from anything that could lead back to the user's code. */
  private depthOf(link: Link, inputs: Args): number {
    const { caller, op } = link.call;
    if (link.closure.fn.module.isOwn || this.handsFunction(inputs)) return 0;
    const isTopLevel = caller.fn.kind === 'module' && !caller.fn.module.isOwn;
    return caller.depth + (isTopLevel ? 2 : op.flags & Flag.Super ? 0 : 1);
  }

  /** A summary context takes no function, or each caller would seem to run every other's. Its caller is guessed to. */
  private summarise(link: Link, inputs: Args): Context {
    const { call, closure } = link;
    for (let position = 0; !link.isSummarised && position < call.argCount; position++) {
      if (!inputs[position + 1] || !mayRunArgument(closure.fn, position)) continue;
      this.agenda.runHanded(call, position, {
        name: closure.fn.name,
        why: 'seems to call the function that it is handed',
      });
    }
    return this.summaryContext(closure, this.summaryReceiver(closure, this.network.firstOf(inputs[0])));
  }

  /**
   * The function that began all this with no arguments is called again, on the same receiver and with plain data. It will
   * do the same again, even if it makes new objects each time round and so never comes back to one context.
   */
  private repeatsRoot(root: Context, inputs: Args): boolean {
    const { network, objects } = this;
    if (network.onlyOf(inputs[0]) !== root.valuesAt(THIS)[0]) return false;
    const isPlainData = (value: Value): boolean => {
      const { kind, holdsFunction, shape } = objects.of(value);
      return kind <= Kind.Set && !holdsFunction && !objects.all[shape]!.owner && !network.carriesText(value);
    };
    return inputs.every((input, index) => index === 0 || network.valuesOf(input).every(isPlainData));
  }

  dispatch(link: Link): void {
    const { network, objects } = this;
    const { call, inputs, target: previous } = link;
    link.isQueued = false;
    const depth = this.depthOf(link, inputs);
    if (depth > LIMITS.dependencyDepth && !previous) return;
    link.isRefused = !previous && this.credit.isPackageSpent(link.closure.fn);
    if (link.isRefused) return;
    const receiver = network.onlyOf(inputs[0]);
    if (receiver !== undefined && !(receiver & WEAK) && objects.kindOf(receiver) <= Kind.Declared) {
      for (let i = 1; i < inputs.length; i++)
        if (network.is(inputs[i], Trait.HasFunction)) objects.of(receiver).holdsFunction = true;
    }
    // A guessed call is worth a context only to see whether the callee runs a function that is written in the call.
    const exact = link.weak && !handsWrittenFunction(link) ? undefined : this.exactContext(link, inputs);
    const context = exact ?? this.summarise(link, inputs);
    link.isSummarised = !exact;
    this.handover.inputs(link, inputs, context);
    const isSettled = link.stage < this.stage;
    if (context === previous) return;
    link.stage = this.stage;
    if (previous) previous.callers--;
    // So a cycle that less code closed is not opened by more.
    if (previous && isSettled) link.formerTargets = appended(link.formerTargets, previous);
    if (context.callers === 0) this.credit.chargePackage(context.fn, context.plan.size);
    context.depth = context.callers++ === 0 ? depth : Math.min(depth, context.depth);
    link.target = context;
    const { root } = call.caller;
    if (root.closure === link.closure && !previous && !link.weak && context !== root && this.repeatsRoot(root, inputs))
      link.formerTargets = [root];
    if (call.result)
      network.flow(this.handover.resultOf(context), call.result, !exact || link.weak || call.guess ? WEAK : 0);
  }
}
