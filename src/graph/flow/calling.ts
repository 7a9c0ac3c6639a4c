/** What happens when a callee reaches a call. */
import { Code, Flag, type Op, THIS } from '../../summary/ops.js';
import { methodNamed } from '../builtins/paths.js';
import { LIMITS } from '../limits.js';
import type { LinkedFunction } from '../linked.js';
import { mayRunArgument } from '../text/runs-argument.js';
import type { Access } from './access.js';
import type { Agenda, Arrival } from './agenda.js';
import type { Boundary } from './boundary.js';
import { scramble, Trait } from './cells.js';
import type { Classes } from './classes.js';
import type { ContextTable } from './context-table.js';
import type { Call } from './context.js';
import type { Credit } from './credit.js';
import type { Dispatcher } from './dispatcher.js';
import type { Heap } from './heap.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import type { Closure, HeapObject, Made, Native } from './objects.js';
import type { Protocols } from './protocols.js';
import { Reached } from './reached.js';
import { type Cell, Kind, OVERFLOW, type Value, WEAK } from './values.js';

/** Bound functions can be bound to each other without end. */
const MAX_INDIRECTION = 4;

/** Carries out calls of functions that have no code. */
export interface Builtins {
  applyNative(call: Call, native: Native, self: Cell): void;
  applyMade(call: Call, made: Made, weak: number): void;
}

const actsAsBuiltin = ({ code, name, args }: Op, callee: LinkedFunction): boolean =>
  code === Code.Invoke && args.length > 0 && methodNamed(name) !== undefined && mayRunArgument(callee, 0);

export class Calling {
  /** By call, how many weak callees it has met. */
  private readonly guesses = new Map<Call, number>();

  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly heap: Heap,
    private readonly contexts: ContextTable,
    private readonly agenda: Agenda,
    private readonly access: Access,
    private readonly protocols: Protocols,
    private readonly boundary: Boundary,
    private readonly classes: Classes,
    private readonly credit: Credit,
    private readonly dispatcher: Dispatcher,
    private readonly builtins: Builtins,
  ) {}

  private construct(call: Call, closure: Closure, weak: number): void {
    const { network } = this;
    const object = this.classes.objectFor(call, closure, weak === WEAK);
    if (call.result) network.add(call.result, object.value | weak);
    if (call.form === 'jsx') {
      this.heap.write(object, 'props', call.args[0], object.isShared ? WEAK : weak);
      this.protocols.callHook(call, object.value | weak, 'render');
    }
    this.dispatcher.link(call, closure, network.cellOf(object.value), weak === WEAK, false);
  }

  private hasRoomForGuess(call: Call): boolean {
    const count = this.guesses.get(call) ?? 0;
    this.guesses.set(call, count + 1);
    return count < LIMITS.weakFunctions;
  }

  private callClosure({ call, callee, receiver, isOnShared }: Arrival, closure: Closure): void {
    const { network, objects } = this;
    const { kind, summary } = closure.fn;
    const weak = callee & WEAK;
    const constructs = call.constructs || (call.form === 'jsx' && kind === 'constructor');
    // These would throw, so the value cannot really be here.
    if (
      constructs
        ? kind !== 'constructor' && kind !== 'function'
        : kind === 'constructor' && !(call.op.flags & Flag.Super)
    )
      return;
    if (constructs && (summary.async || summary.generator)) return;
    // A plain function that is only guessed to be constructed may never have such a `this`.
    if (constructs && weak && kind === 'function' && !closure.prototype?.writes && !closure.prototype?.prototypes)
      return;
    call.markReached(
      weak && !closure.fn.name.endsWith(call.op.name) ? Reached.Function : Reached.Function | Reached.Named,
    );
    const first = constructs ? undefined : network.firstOf(receiver);
    const usesReceiver = first !== undefined && this.contexts.accountOf(closure.fn).plan.matters[THIS] !== 0;
    const self = usesReceiver ? objects.of(first) : undefined;
    // Weak receivers of one class lead to one context.
    const key = callee ^ (self ? scramble(weak && !self.holdsFunction ? self.shape : self.id) << 1 : 0);
    if (call.hasMet(key) || call.hasMet(key - weak)) return;
    if (weak && !this.hasRoomForGuess(call)) return;
    if (call.hasClosure && !this.credit.paysForLink(call, closure)) return call.markOverflow(OVERFLOW | WEAK);
    call.meet(key);
    if (actsAsBuiltin(call.op, closure.fn)) call.markReached(Reached.Alike);
    // Which object it makes depends on the arguments, which may be under way.
    if (constructs) this.agenda.undecided.push(this.construct.bind(this, call, closure, weak));
    else this.dispatcher.link(call, closure, receiver, weak === WEAK, isOnShared === true);
  }

  /** A Vue component may be an object, with `render`, or with a `setup` that returns it. */
  private renderOptions(call: Call, options: Value): void {
    const rendering = this.network.newCell();
    this.protocols.callHook(call, options, 'render');
    this.protocols.callHook(call, options, 'setup', rendering, call.args);
    this.agenda.callAll(call.derive('implicit', 'render', [], undefined), rendering);
  }

  private callProxy(call: Call, callee: Value, proxy: HeapObject, receivers: Cell): void {
    const args = this.objects.data(Kind.Array, call.op);
    for (const arg of call.args) this.heap.addElements(args, arg);
    const list = this.network.cellOf(args.value);
    if (call.constructs) this.access.runTrap(call, callee, 'construct', [list], call.result);
    else this.access.runTrap(call, callee, 'apply', [receivers, list], call.result);
    const direct = call.derive('indirect', 'Proxy', call.args, call.result);
    direct.constructs = call.constructs;
    this.agenda.callAll(direct, this.heap.internal(proxy, 'target'), receivers, callee & WEAK);
  }

  /** Those that carry one function and nothing else, as `log.bind(null, level)` does, are as good as each other. */
  private keyOfMade({ value, name, internals }: Made): number {
    const target = name === 'bound' ? this.network.onlyOf(internals?.get('target')) : undefined;
    if (target === undefined) return value;
    for (const [part, cell] of internals!) if (part !== 'target' && this.network.sizeOf(cell) > 0) return value;
    return scramble(target + scramble(internals!.size)) << 1;
  }

  arrive(arrival: Arrival): void {
    const { network } = this;
    const { call, callee, receiver } = arrival;
    const object = this.objects.of(callee);
    const { kind } = object;
    if (kind === Kind.Closure) return this.callClosure(arrival, object);
    if (kind === Kind.Object && call.form === 'jsx') return this.renderOptions(call, callee);
    if (kind === Kind.Overflow) return call.markOverflow(callee);
    if (kind === Kind.Opaque) {
      call.markReached(Reached.Foreign);
      return this.boundary.callOpaque(call, object);
    }
    if ((kind !== Kind.Native && kind !== Kind.Made && kind !== Kind.Proxy) || call.depth > MAX_INDIRECTION) return;

    // A built-in is applied once for a call, to all its receivers together.
    const key =
      kind === Kind.Native ? callee & ~WEAK : kind === Kind.Made ? this.keyOfMade(object) ^ (callee & WEAK) : callee;
    let receivers = call.receiversOf(key);
    const isFirst = !receivers;
    if (!receivers) call.meet(key, (receivers = network.newCell()));
    const only = network.is(receiver, Trait.Slot) ? undefined : network.onlyOf(receiver);
    if (only !== undefined) network.add(receivers, only);
    else network.flow(receiver, receivers);
    if (!isFirst) return;
    if (kind === Kind.Native) {
      // One that an unknown key let through under another name says nothing of the call.
      if (!(callee & WEAK) || object.name.endsWith(call.op.name))
        call.markReached(object.door ? Reached.Foreign : Reached.Builtin);
      return this.builtins.applyNative(call, object, receivers);
    }
    call.markReached(Reached.Function | Reached.Named);
    if (kind === Kind.Made) this.builtins.applyMade(call, object, callee & WEAK);
    else this.callProxy(call, callee, object, receivers);
  }
}
