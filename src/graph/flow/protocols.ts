/** The calls that the language makes: iteration, awaiting, conversion. */
import { implicitCall, load, type Site } from './access.js';
import type { Cell } from './cells.js';
import { ANY_KEY } from './heap.js';
import type { Args } from './instances.js';
import type { Machine } from './machine.js';
import { EXACT, Kind, type Thing, type Value, WEAK } from './things.js';

/** Calls the object's own method of that name, if it has one. Built-in ones are left alone. */
export function callHook(
  machine: Machine,
  site: Site,
  object: Value,
  name: string,
  result?: Cell,
  args: Args = [],
): void {
  const thing = machine.thingOf(object);
  if (thing.kind >= Kind.Text && thing.kind <= Kind.Many) return;
  if (!machine.heap.written.has(name) || (!thing.prototypes && !thing.views?.has(name))) return;
  machine.watch(machine.heap.view(thing, name), (method) => {
    if (machine.thingOf(method).kind === Kind.Native) return;
    const call = implicitCall(site, 'implicit', name.replace('@@', 'Symbol.'), args, result);
    machine.arrivals.push({ call, callee: method | (object & WEAK), receiver: machine.cellOf(object) });
  });
}

export function convert(machine: Machine, site: Site, object: Value, method: string): void {
  if (machine.thingOf(object).kind !== Kind.Object) return;
  callHook(machine, site, object, '@@toPrimitive');
  callHook(machine, site, object, method);
}

/** The `[key, value]` that iterating a map gives. */
export function entryOf(machine: Machine, map: Thing): Cell {
  const { heap } = machine;
  const isNew = !map.internals?.has('entry');
  const cell = heap.internal(map, 'entry');
  if (isNew) {
    const pair = machine.allocate(Kind.Array, map.site);
    heap.write(pair, '0', heap.internal(map, 'keys'), 0);
    heap.write(pair, '1', heap.elements(map), 0);
    machine.add(cell, pair.value);
  }
  return cell;
}

function builtinElements(machine: Machine, thing: Thing): Cell | undefined {
  if (thing.kind === Kind.Map) return entryOf(machine, thing);
  const isCollection =
    thing.kind === Kind.Array || thing.kind === Kind.Set || thing.kind === Kind.Iterator || thing.kind === Kind.Many;
  return isCollection ? machine.heap.elements(thing) : undefined;
}

/** `position` is empty for every element. */
export function iterate(machine: Machine, site: Site, object: Value, position: string, to: Cell | undefined): void {
  const thing = machine.thingOf(object);
  const weak = object & WEAK;
  if (thing.kind === Kind.Array && position !== ANY_KEY) {
    machine.flow(machine.heap.view(thing, position), to, weak | EXACT);
    return;
  }
  machine.flow(builtinElements(machine, thing), to, weak);
  if (thing.kind !== Kind.Object) return;
  if (thing.contents && !thing.owner) machine.flow(machine.heap.elements(thing), to, weak);
  if (!thing.prototypes && !thing.views?.has('@@iterator') && !thing.views?.has('@@asyncIterator')) return;
  const iterators = machine.newCell();
  callHook(machine, site, object, '@@iterator', iterators);
  callHook(machine, site, object, '@@asyncIterator', iterators);
  machine.watch(iterators, (iterator) => {
    const elements = builtinElements(machine, machine.thingOf(iterator));
    if (elements) return void machine.flow(elements, to, iterator & WEAK);
    const steps = machine.newCell();
    callHook(machine, site, iterator, 'next', steps);
    machine.watch(steps, (step) => load(machine, site, step, 'value', to));
  });
}

/** The elements of whatever is or will be in `collections`. */
export function elementsOf(
  machine: Machine,
  site: Site,
  collections: Cell | undefined,
  position: string = ANY_KEY,
): Cell {
  const elements = machine.newCell();
  machine.watch(collections, (collection) => iterate(machine, site, collection, position, elements));
  return elements;
}

export function awaitInto(machine: Machine, value: Value, to: Cell | undefined): void {
  const thing = machine.thingOf(value);
  if (!to) return;
  if (thing.kind === Kind.Promise) machine.flow(machine.heap.elements(thing), to, value & WEAK);
  else machine.pass(to, value, 0);
}

/** What awaiting the values gives. */
export function settle(machine: Machine, values: Cell | undefined): Cell {
  const settled = machine.newCell();
  machine.watch(values, (value) => awaitInto(machine, value, settled));
  return settled;
}
