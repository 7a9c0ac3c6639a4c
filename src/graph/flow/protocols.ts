/** The calls that the language makes: iteration, awaiting, conversion. */
import type { Access } from './access.js';
import type { Agenda } from './agenda.js';
import { type Args, implicitCall, type Site } from './context.js';
import { ANY_KEY, type Heap } from './heap.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import { type HeapObject, isOfProgram } from './objects.js';
import { type Cell, EXACT, Kind, type Value, WEAK } from './values.js';

export const isPlainObject = ({ kind }: HeapObject): boolean => kind === Kind.Object || kind === Kind.Declared;

export class Protocols {
  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly heap: Heap,
    private readonly agenda: Agenda,
    private readonly access: Access,
  ) {}

  /** Calls the object's own method of that name, if it has one. Built-in ones are left alone. */
  callHook(site: Site, value: Value, name: string, result?: Cell, args: Args = []): void {
    const object = this.objects.of(value);
    if (!isOfProgram(object) || (!object.prototypes && !this.heap.existingView(object, name))) return;
    this.network.watch(this.heap.view(object, name), (method) => {
      if (!isOfProgram(this.objects.of(method))) return;
      const call = implicitCall(site, 'implicit', name.replace('@@', 'Symbol.'), args, result);
      this.agenda.arrivals.push({ call, callee: method | (value & WEAK), receiver: this.network.cellOf(value) });
    });
  }

  convert(site: Site, value: Value, method: string): void {
    if (!isPlainObject(this.objects.of(value)) || !site.caller.account.island.hooks.has(method)) return;
    this.callHook(site, value, '@@toPrimitive');
    this.callHook(site, value, method);
  }

  /** The `[key, value]` that iterating a map gives. */
  private entryOf(map: HeapObject): Cell {
    const { heap } = this;
    const isNew = !map.internals?.has('entry');
    const cell = heap.internal(map, 'entry');
    if (isNew) {
      const pair = this.objects.data(Kind.Array, map.site);
      heap.write(pair, '0', heap.internal(map, 'keys'), 0);
      heap.write(pair, '1', heap.elements(map), 0);
      this.network.add(cell, pair.value);
    }
    return cell;
  }

  private builtinElements(object: HeapObject): Cell | undefined {
    const { kind } = object;
    if (kind === Kind.Map) return this.entryOf(object);
    const isCollection = kind === Kind.Array || kind === Kind.Set || kind === Kind.Iterator;
    return isCollection || kind === Kind.Overflow || kind === Kind.Opaque ? this.heap.elements(object) : undefined;
  }

  /** `position` is empty for every element. */
  iterate(site: Site, value: Value, position: string, to: Cell | undefined): void {
    const { network, heap } = this;
    const object = this.objects.of(value);
    const weak = value & WEAK;
    if (object.kind === Kind.Array && position !== ANY_KEY)
      return void network.flow(heap.view(object, position), to, weak | EXACT);
    network.flow(this.builtinElements(object), to, weak);
    if (object.kind !== Kind.Object && object.kind !== Kind.Declared) return;
    if (object.contents) network.flow(heap.elements(object), to, weak);
    if (
      !object.prototypes &&
      !this.heap.existingView(object, '@@iterator') &&
      !this.heap.existingView(object, '@@asyncIterator')
    )
      return;
    const iterators = network.newCell();
    this.callHook(site, value, '@@iterator', iterators);
    this.callHook(site, value, '@@asyncIterator', iterators);
    network.watch(iterators, (iterator) => {
      const elements = this.builtinElements(this.objects.of(iterator));
      if (elements) return void network.flow(elements, to, iterator & WEAK);
      const steps = network.newCell();
      this.callHook(site, iterator, 'next', steps);
      network.watch(steps, (step) => this.access.load(site, step, 'value', to));
    });
  }

  /** The elements of whatever is or will be in `collections`. */
  elementsOf(site: Site, collections: Cell | undefined, position: string = ANY_KEY): Cell {
    const elements = this.network.newCell();
    this.network.watch(collections, (collection) => this.iterate(site, collection, position, elements));
    return elements;
  }

  awaitInto(value: Value, to: Cell | undefined): void {
    const object = this.objects.of(value);
    if (!to) return;
    if (object.kind === Kind.Promise) this.network.flow(this.heap.elements(object), to, value & WEAK);
    else this.network.pass(to, value, 0);
  }

  /** What awaiting the values gives. */
  settle(values: Cell | undefined): Cell {
    const settled = this.network.newCell();
    this.network.watch(values, (value) => this.awaitInto(value, settled));
    return settled;
  }
}
