/** Reading and writing properties as the language does: with getters, setters, proxies and computed keys. */
import { getterKey, setterKey, WILDCARD } from '../../summary/ops.js';
import type { Agenda } from './agenda.js';
import type { Boundary } from './boundary.js';
import { type Args, implicitCall, type Site } from './context.js';
import { ANY_KEY, type Heap, isAccessorKey } from './heap.js';
import type { Linker } from './linker.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import { type Closure, functionOf, type HeapObject, isFunction } from './objects.js';
import { type Cell, EXACT, Kind, type Value, WEAK } from './values.js';
import type { Watcher } from './watchers.js';

const hasAccessor = ({ caller }: Site, name: string): boolean => caller.account.island.accessors.has(name);

export class Access {
  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly heap: Heap,
    private readonly agenda: Agenda,
    private readonly linker: Linker,
    private readonly boundary: Boundary,
  ) {}

  runTrap(site: Site, proxy: Value, trap: string, rest: Args, result?: Cell): void {
    const { heap, network, objects } = this;
    const object = objects.of(proxy);
    const call = implicitCall(
      site,
      'implicit',
      `proxy trap ${trap}`,
      [heap.internal(object, 'target'), ...rest],
      result,
    );
    network.watch(heap.internal(object, 'handler'), (handler) => {
      this.agenda.callAll(
        call,
        heap.view(objects.of(handler), trap),
        network.cellOf(handler),
        (proxy | handler) & WEAK,
      );
    });
  }

  runGetter(site: Site, value: Value, name: string, to?: Cell, receiver?: Cell): void {
    const getters = this.heap.view(this.objects.of(value), getterKey(name));
    this.network.watchWith(getters, this.onGetter, site, value, to, receiver);
  }

  private readonly onGetter: Watcher<Site> = (getter, site, value, to, receiver) => {
    const call = implicitCall(site, 'getter', 'getter', [], (to as Cell) || undefined);
    const self = (receiver as Cell) || this.network.cellOf(value);
    this.agenda.arrivals.push({ call, callee: getter | (value & WEAK), receiver: self });
  };

  runSetter(site: Site, value: Value, name: string, source: Cell | undefined): void {
    this.network.watchWith(this.heap.view(this.objects.of(value), setterKey(name)), this.onSetter, site, value, source);
  }

  private readonly onSetter: Watcher<Site> = (setter, site, value, source) => {
    const call = implicitCall(site, 'setter', 'setter', [(source as Cell) || undefined]);
    this.agenda.arrivals.push({ call, callee: setter | (value & WEAK), receiver: this.network.cellOf(value) });
  };

  private textCell(text: string | undefined): Cell | undefined {
    return text === undefined ? undefined : this.network.cellOf(this.objects.text(text).value);
  }

  load(site: Site, value: Value, name: string, to: Cell | undefined, receiver?: Cell): void {
    const object = this.objects.of(value);
    if (object.kind === Kind.Text) return;
    if (object.kind === Kind.Opaque || object.kind === Kind.Overflow) return to && this.network.add(to, value);
    if (to) this.network.flow(this.heap.view(object, name), to, (value & WEAK) | EXACT);
    if (hasAccessor(site, name)) this.runGetter(site, value, name, to, receiver);
    if (object.kind === Kind.Proxy)
      this.runTrap(site, value, 'get', [this.textCell(name), this.network.cellOf(value)], to);
  }

  /** Each property, own or inherited, whose name fits. */
  private loadMatching(
    value: Value,
    fits: (name: string, holder: HeapObject) => boolean,
    to: Cell,
    weak: number,
  ): void {
    const { heap } = this;
    const object = this.objects.of(value);
    for (const link of heap.chainOf(object)) {
      if (link.kind === Kind.Native) continue;
      this.linker.fill(link);
      heap.observe(link, ({ name }) => {
        if (!isAccessorKey(name) && fits(name, link))
          this.network.flow(heap.view(object, name), to, (value & WEAK) | weak);
      });
    }
  }

  /** `key` is undefined where nothing is known of it. */
  loadKeyed(site: Site, value: Value, key: string | undefined, to: Cell | undefined): void {
    const { heap, network } = this;
    const object = this.objects.of(value);
    if (key !== undefined && !key.includes(WILDCARD)) return this.load(site, value, key, to);
    if (object.kind === Kind.Proxy) this.runTrap(site, value, 'get', [undefined, network.cellOf(value)], to);
    if (!to || object.kind === Kind.Text) return;
    if (object.kind === Kind.Native) return object.door && network.add(to, this.objects.opaque(object.door).value);
    if (key === undefined || object.kind === Kind.Opaque) {
      this.linker.fill(object);
      // The fields of an instance or a class are no table: it is unlikely that the key names just any of them.
      const isInstance = this.objects.classOf(object) !== undefined;
      const isClass = functionOf(object.owner ?? object)?.kind === 'constructor';
      network.flow(heap.all(object), to, (value & WEAK) | (isInstance || isClass ? WEAK : 0));
      if (isInstance) network.flow(heap.view(object, ANY_KEY), to, value & WEAK);
      // `Object.create(defaults)` is a table with the entries of another.
      const parent = isInstance || object.owner ? undefined : object.prototypes?.[0];
      const table = parent === undefined ? undefined : this.objects.of(parent);
      if (table?.kind === Kind.Object && !table.owner) network.flow(heap.all(table), to, (value | parent!) & WEAK);
      return;
    }
    const [prefix = '', suffix = ''] = key.split(WILDCARD);
    const fits = (name: string): boolean =>
      name.length > prefix.length + suffix.length && name.startsWith(prefix) && name.endsWith(suffix);
    this.loadMatching(value, fits, to, 0);
  }

  /** For a key that is only an example: a table may be asked for any handler, but an event reaches only its own list. */
  loadFunctions(entries: Cell, to: Cell | undefined, weak: number): void {
    if (to)
      this.network.watch(entries, (entry) => isFunction(this.objects.of(entry)) && this.network.add(to, entry | weak));
  }

  /** The methods that `object[unknown]()` may call, as guesses. A package does not know the names in a user's subclass. */
  loadAnyMethod({ caller }: Site, value: Value, to: Cell): void {
    const { kind, prototypes } = this.objects.of(value);
    if ((kind !== Kind.Object && kind !== Kind.Declared) || !prototypes) return;
    const fits = (name: string, { owner }: HeapObject): boolean =>
      name !== 'constructor' && !/^[#@]/.test(name) && (caller.fn.module.isOwn || !owner?.fn.module.isOwn);
    this.loadMatching(value, fits, to, WEAK);
  }

  store(site: Site, value: Value, key: string | undefined, source: Cell | undefined, mode: number = 0): void {
    const object = this.objects.of(value);
    const name = key ?? ANY_KEY;
    if (object.kind === Kind.Native || object.kind === Kind.Opaque) this.boundary.hand(object.door, source);
    if (object.kind === Kind.Opaque || object.kind === Kind.Text) return;
    if (name === '__proto__') return this.inheritFrom(value, source);
    // A prototype that replaces the default one stands in for it, as objects may have been made from that already.
    if (name === 'prototype' && object.kind === Kind.Closure) return this.replacePrototype(object, source);
    if (object.kind !== Kind.Native || key !== undefined) this.heap.write(object, name, source, (value & WEAK) | mode);
    if (hasAccessor(site, name)) this.runSetter(site, value, name, source);
    if (object.kind === Kind.Proxy)
      this.runTrap(site, value, 'set', [this.textCell(key), source, this.network.cellOf(value)]);
  }

  private replacePrototype(closure: Closure, source: Cell | undefined): void {
    const prototype = this.heap.prototypeOf(closure);
    this.network.watch(source, (value) => {
      const object = this.objects.of(value);
      if (object.kind === Kind.Native || object.kind === Kind.Opaque) this.boundary.noteParent(object);
      if (object.kind === Kind.Object && !(value & WEAK)) this.adopt(object, closure);
      this.heap.addPrototype(prototype, value);
    });
  }

  /** Makes a literal a class's prototype, and so its functions methods. */
  private adopt(literal: HeapObject, owner: Closure): void {
    literal.owner ??= owner;
    for (const { source } of literal.writes ?? []) {
      for (const method of this.network.valuesOf(source)) {
        const closure = this.objects.of(method);
        if (closure.kind === Kind.Closure && !closure.home?.owner) closure.home = literal;
      }
    }
  }

  inheritFrom(value: Value, prototypes: Cell | undefined): void {
    const object = this.objects.of(value);
    if (object.kind === Kind.Native || object.kind === Kind.Text) return;
    const isClass = (candidate: HeapObject): boolean => (candidate.owner ?? functionOf(candidate)) !== undefined;
    // An object has one prototype. Where there are several, no two of their methods need ever meet, and
    // only a class is worth guessing about.
    let count = 0;
    this.network.watch(prototypes, (prototype) => {
      const parent = this.objects.of(prototype);
      if ((parent.kind === Kind.Native || parent.kind === Kind.Opaque) && isClass(object))
        this.boundary.noteParent(parent);
      const isAnother = isClass(parent) && count++ > 0;
      if (!isAnother || isClass(object))
        this.heap.addPrototype(object, prototype | (value & WEAK) | (isAnother ? WEAK : 0));
    });
  }
}
