/**
 * A scope that is made with its parent shows that scopes nest, even if no method was run on that very object. So what an
 * instance holds of its own family, its class's representative holds too, and every method has been run on that.
 */
import { Code, THIS } from '../../summary/ops.js';
import type { Classes } from './classes.js';
import type { Dispatcher } from './dispatcher.js';
import type { Heap } from './heap.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import { type Closure, Data, type HeapObject } from './objects.js';
import { type Cell, Kind, WEAK } from './values.js';

const isCollection = (object: HeapObject): object is Data => object.kind >= Kind.Array && object.kind <= Kind.Set;

export class Nesting {
  private readonly founders = new Map<Closure, HeapObject>();

  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly heap: Heap,
    private readonly classes: Classes,
    private readonly dispatcher: Dispatcher,
  ) {}

  /** The prototype of the user's class that the others of its family descend from. */
  private founderOf(owner: Closure): HeapObject {
    let founder = this.founders.get(owner);
    if (founder) return founder;
    founder = [...this.heap.chainOf(owner.prototype!)].findLast((link) => link.owner?.fn.module.isOwn)!;
    this.founders.set(owner, founder);
    return founder;
  }

  private sureIn(cell: Cell | undefined): HeapObject[] {
    return this.network.valuesOf(cell).flatMap((value) => (value & WEAK ? [] : this.objects.of(value)));
  }

  /** The classes of those objects that are of the family. */
  private relativesAmong(held: HeapObject[], owner: Closure): Closure[] {
    return held.flatMap((object) => {
      const other = object.kind === Kind.Object ? this.objects.classOf(object) : undefined;
      return other?.fn.module.isOwn && this.founderOf(other) === this.founderOf(owner) ? other : [];
    });
  }

  private itemsOf(collection: Data): HeapObject[] {
    const { writes = [] } = collection.contents ?? collection;
    return writes.flatMap(({ source, weak }) => (weak ? [] : this.sureIn(source)));
  }

  private share(owner: Closure, name: string, held: HeapObject[]): boolean {
    const { network, heap } = this;
    const cellOf = (relative: Closure): Cell => network.cellOf(this.classes.representativeOf(relative).value);
    let hasShared = false;
    for (const relative of this.relativesAmong(held, owner)) {
      heap.write(this.classes.representativeOf(owner), name, cellOf(relative), 0);
      hasShared = true;
    }
    for (const collection of held.filter(isCollection)) {
      const relatives = this.relativesAmong(this.itemsOf(collection), owner);
      if (relatives.length === 0) continue;
      const list = this.listOf(this.classes.representativeOf(owner), name, collection);
      for (const relative of relatives) heap.addElements(list, cellOf(relative));
      hasShared = true;
    }
    return hasShared;
  }

  /** One of its own, as the one that it has may be another object's too. */
  private listOf(representative: Data, name: string, like: Data): HeapObject {
    const { network, heap } = this;
    const kept = heap.internal(representative, `nested ${name} ${like.kind}`);
    if (network.sizeOf(kept) === 0) network.add(kept, this.objects.data(like.kind).value);
    heap.write(representative, name, kept, 0);
    return this.objects.of(network.firstOf(kept)!);
  }

  /** A method may have been run only on objects that hold nothing there. */
  private runReaders(owner: Closure, fields: Set<string>): void {
    const reads = ({ fn }: Closure): boolean =>
      fn.kind !== 'constructor' &&
      fn.module.isOwn &&
      fn.summary.ops.some(({ code, from, name }) => code === Code.Load && from === THIS && fields.has(name));
    const overridden = new Set<string>();
    for (const { writes = [] } of this.heap.chainOf(owner.prototype!)) {
      for (const { name, source } of writes) {
        for (const method of overridden.has(name) ? [] : this.sureIn(source))
          if (method.kind === Kind.Closure && reads(method))
            this.dispatcher.summaryContext(method, this.classes.representativeOf(owner));
      }
      for (const { name } of writes) overridden.add(name);
    }
  }

  /** False if no instance holds a relative. */
  run(): boolean {
    const { all } = this.objects;
    const nested = new Map<Closure, Set<string>>();
    for (let id = 0, count = all.length; id < count; id++) {
      const instance = all[id]!;
      const owner = instance.kind === Kind.Object ? this.objects.classOf(instance) : undefined;
      if (!owner?.fn.module.isOwn) continue;
      for (const { name, source, weak } of instance.writes ?? [])
        if (name && !weak && this.share(owner, name, this.sureIn(source)))
          nested.set(owner, (nested.get(owner) ?? new Set()).add(name));
    }
    for (const [owner, fields] of nested) this.runReaders(owner, fields);
    return nested.size > 0;
  }
}
