/** Code that nothing has called is checked too: it is run in its summary context, with no arguments. */
import { NONE, THIS } from '../../summary/ops.js';
import type { TypeName } from '../../summary/summary.js';
import type { LinkedFunction } from '../linked.js';
import type { TypeTable } from '../linking/type-table.js';
import type { Classes } from './classes.js';
import type { ContextTable } from './context-table.js';
import type { Dispatcher } from './dispatcher.js';
import type { ObjectTable } from './object-table.js';
import type { Closure, HeapObject } from './objects.js';
import { Kind, type Value } from './values.js';

const isClass = ({ fn, prototype }: Closure): boolean =>
  fn.kind === 'constructor' || prototype?.writes !== undefined || prototype?.prototypes !== undefined;

export class Roots {
  private uncalled: Closure[] = [];
  private seen = 0;
  private readonly started = new Set<LinkedFunction>();

  constructor(
    private readonly objects: ObjectTable,
    private readonly contexts: ContextTable,
    private readonly classes: Classes,
    private readonly dispatcher: Dispatcher,
    private readonly types: TypeTable,
  ) {}

  /** A literal's function that is declared to run on a class's objects gets its receiver from that type. */
  private receiverOf(closure: Closure): HeapObject | undefined {
    const { fn, home } = closure;
    const isClassName = ({ name }: TypeName): boolean =>
      (this.types.find(fn.module, name)?.declaration.slot ?? NONE) !== NONE;
    const isDeclared = fn.summary.typed.some(
      ({ slot, field, types }) => slot === THIS && !field && types.every(isClassName),
    );
    return isDeclared && !home?.owner ? undefined : this.classes.likelyReceiver(closure);
  }

  /** A method that was only called bare, or on objects of subclasses, has yet to run on one of its own class. */
  private needsRun(closure: Closure): boolean {
    const { fn, home } = closure;
    const { contexts, hadReceiver, plan } = this.contexts.accountOf(fn);
    if (this.started.has(fn)) return false;
    if (contexts.length === 0 || !home || plan.matters[THIS] === 0) return contexts.length === 0;
    const isOfItsClass = (value: Value): boolean => this.objects.classOf(this.objects.of(value)) === home.owner;
    return home.owner && fn.kind !== 'constructor'
      ? !contexts.some((context) => context.valuesAt(THIS).some(isOfItsClass))
      : !hadReceiver;
  }

  /** Starts the next wave: functions and constructors before methods, which may then have real receivers. */
  next(): boolean {
    while (this.seen < this.objects.closures.length) {
      const closure = this.objects.closures[this.seen++]!;
      if (closure.fn.module.isOwn) this.uncalled.push(closure);
    }
    const pending = this.uncalled.filter((closure) => this.needsRun(closure));
    const isMethod = ({ home, fn }: Closure): boolean =>
      home?.kind === Kind.Object && this.contexts.accountOf(fn).plan.matters[THIS] !== 0;
    const functions = pending.filter((closure) => !isMethod(closure));
    this.uncalled = pending;
    for (const closure of functions.length > 0 ? functions : pending) {
      if (!this.needsRun(closure)) continue;
      this.started.add(closure.fn);
      if (isClass(closure)) this.classes.representativeOf(closure);
      else this.dispatcher.summaryContext(closure, this.receiverOf(closure));
    }
    return pending.length > 0;
  }
}
