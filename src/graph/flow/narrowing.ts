/** After `typeof value === 'string'` or `value instanceof Shape`, what the test rules out flows no further. */
import { Flag, NONE, soughtKey, WILDCARD } from '../../summary/ops.js';
import type { Agenda } from './agenda.js';
import type { Site } from './context.js';
import type { Heap } from './heap.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import { type Closure, type HeapObject, isDerived } from './objects.js';
import { type Cell, EXACT, Kind, type Value, WEAK } from './values.js';

/** Every class that the object is an instance of, where all of them are known. */
function classesOf(heap: Heap, object: HeapObject): Closure[] | undefined {
  const classes: Closure[] = [];
  for (const { kind, owner, prototypes } of heap.chainOf(object)) {
    if (kind !== Kind.Object && kind !== Kind.Declared) return undefined;
    if (!owner) continue;
    // A plain function may be given its parent at any time, and a class's may not have arrived yet.
    if (owner.fn.kind !== 'constructor' || (!prototypes && isDerived(owner))) return undefined;
    classes.push(owner);
  }
  return classes.length > 0 ? classes : undefined;
}

export class Narrowing {
  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly heap: Heap,
    private readonly agenda: Agenda,
  ) {}

  /** The site is a move with `Flag.Tested`. */
  pass(site: Site, value: Value): void {
    if (site.op.flags & Flag.Failed) this.passUnlessInstance(site, value);
    else if (site.op.flags & Flag.OfElements) this.passMatchingElements(site, value);
    else if (site.op.name) this.passIfFieldMatches(site, value, site.caller.cell(site.op.to));
    else this.passIfTestAllows(site, value);
  }

  private passMatchingElements(site: Site, value: Value): void {
    const { objects, network, heap } = this;
    const [list, to] = [objects.of(value), site.caller.cell(site.op.to)];
    if (list.kind !== Kind.Array) return network.pass(to, value, 0);
    const [picked, elements] = [objects.data(Kind.Array, site.op), network.newCell()];
    heap.addElements(picked, elements);
    network.add(to, picked.value | (value & WEAK));
    network.watch(heap.elements(list), (entry) => this.passIfFieldMatches(site, entry, elements));
  }

  private fieldOf(entry: HeapObject, name: string): Cell | undefined {
    return this.heap.existingView(entry, soughtKey(name)) ?? this.heap.existingView(entry, name);
  }

  /** Only strings that are wholly known, and instances that are each known to be just one, are told apart. */
  private passIfFieldMatches({ caller, op }: Site, value: Value, to: Cell): void {
    const { objects, network, agenda } = this;
    const entry = objects.of(value);
    const field = entry.kind === Kind.Object && !objects.classOf(entry) ? this.fieldOf(entry, op.name) : undefined;
    if (!field) return network.pass(to, value, EXACT);
    const wanted = caller.cell(op.value);
    const isSingle = (each: Value): boolean => {
      const object = objects.of(each);
      if (each & WEAK) return false;
      if (object.kind === Kind.Text) return !object.name.includes(WILDCARD);
      const owner = objects.classOf(object);
      return owner !== undefined && owner.representative !== object;
    };
    const differ = (): boolean => {
      const [held, others] = [network.valuesOf(field), network.valuesOf(wanted)];
      if (held.length === 0 || others.length === 0) return false;
      return held.every(isSingle) && others.every((other) => isSingle(other) && !held.includes(other));
    };
    const decide = (): void => (differ() ? undefined : network.pass(to, value, EXACT));
    agenda.undecided.push(() => {
      if (differ()) for (const cell of [field, wanted]) network.watch(cell, decide);
      else network.pass(to, value, EXACT);
    });
  }

  private passIfTestAllows({ caller, op }: Site, value: Value): void {
    const { objects, network, heap } = this;
    const to = caller.cell(op.to);
    const object = objects.of(value);
    if (op.value === NONE) {
      if (object.kind === Kind.Text) network.pass(to, value, EXACT);
      return;
    }
    const classes = classesOf(heap, object);
    if (!classes) return network.pass(to, value, 0);
    network.watch(caller.cell(op.value), (tested) => {
      const expected = objects.of(tested);
      const mayBe =
        expected.kind === Kind.Closure ? classes.some(({ fn }) => fn === expected.fn) : expected.kind > Kind.Opaque;
      if (mayBe) network.add(to, value);
    });
  }

  /** An instance is kept out only while all that may have been tested for is its class. */
  private passUnlessInstance({ caller, op }: Site, value: Value): void {
    const { objects, network, heap, agenda } = this;
    const to = caller.cell(op.to);
    const object = objects.of(value);
    if (object.kind !== Kind.Declared && !objects.classOf(object)) return network.pass(to, value, EXACT);
    const tested = caller.cell(op.value);
    const decide = (each: Value): void => {
      const expected = objects.of(each);
      const isInstance =
        expected.kind === Kind.Closure && [...heap.chainOf(object)].some(({ owner }) => owner === expected);
      if (!isInstance) network.add(to, value);
    };
    if (network.sizeOf(tested) > 0) return network.watch(tested, decide);
    agenda.undecided.push(() => (network.sizeOf(tested) > 0 ? network.watch(tested, decide) : network.add(to, value)));
  }
}
