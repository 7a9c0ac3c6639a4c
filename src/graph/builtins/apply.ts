/** Carries out what the table says. */
import type { Cell } from '../flow/cells.js';
import type { Call } from '../flow/instances.js';
import { fillNamespace } from '../flow/linking.js';
import type { Machine } from '../flow/machine.js';
import { convert, elementsOf, settle } from '../flow/protocols.js';
import { isFunction, Kind, type Value, WEAK } from '../flow/things.js';
import { Flag } from '../../summary/ops.js';
import { Application } from './application.js';
import type { Behaviour, Source } from './behaviour.js';
import { COLLECTION_SPECIALS } from './collections.js';
import { EVENT_SPECIALS } from './events.js';
import { FUNCTION_SPECIALS } from './functions.js';
import { OBJECT_SPECIALS } from './objects.js';
import { defaultBehaviour, displayName, isOfNode, OF_PLATFORM, OPAQUE } from './paths.js';
import { BUILTINS } from './table.js';

const SPECIALS = { ...FUNCTION_SPECIALS, ...OBJECT_SPECIALS, ...COLLECTION_SPECIALS, ...EVENT_SPECIALS };

interface Reading {
  /** `flat`, `settled` or empty. */
  modifier: string;
  word: string;
  /** The digit after the word, or -1. */
  index: number;
}

const READINGS = new Map<Source, Reading>();

function readingOf(source: Source): Reading {
  let reading = READINGS.get(source);
  if (!reading) {
    const [, modifier = '', word = '', digit = '-1'] = /^(?:(\w+) )?([a-z]+)(\d)?$/.exec(source)!;
    READINGS.set(source, (reading = { modifier, word, index: Number(digit) }));
  }
  return reading;
}

function plainSource(app: Application, { word, index }: Reading, result: Cell): Cell | undefined {
  const { machine, call, self } = app;
  switch (word) {
    case 'self':
      return self;
    case 'result':
      return result;
    case 'arg':
      return call.args[index];
    case 'rest':
      return call.args.length === index + 1 ? call.args[index] : machine.union(call.args.slice(index));
    case 'keys':
      return app.collect(self, (thing) => machine.heap.internal(thing, 'keys'));
    case 'items':
      if (index >= 0) return elementsOf(machine, call, call.args[index]);
      return app.collect(self, (thing) =>
        thing.owner || thing.kind > Kind.Iterator ? undefined : machine.heap.elements(thing),
      );
    case 'values':
      return app.collect(call.args[index], (thing) => {
        if (thing.kind === Kind.Namespace) fillNamespace(machine, thing);
        return machine.heap.all(thing);
      });
    default:
      return undefined;
  }
}

function sourceOf(app: Application, source: Source, result: Cell): Cell | undefined {
  const { machine } = app;
  const reading = readingOf(source);
  const cell = plainSource(app, reading, result);
  if (!reading.modifier) return cell;
  if (reading.modifier === 'settled') return settle(machine, cell);
  return app.collect(cell, (thing) =>
    thing.kind === Kind.Array ? machine.heap.all(thing) : machine.cellOf(thing.value),
  );
}

function carryOut(app: Application, path: string, behaviour: Behaviour): void {
  const { machine, call, self } = app;
  const { runs = [], defers = [], passes = [], stores = [], returns = [], makes } = behaviour;
  const result = machine.newCell();
  const known = new Map<Source, Cell | undefined>();
  const cellOf = (source: Source): Cell | undefined =>
    known.get(source) ?? known.set(source, sourceOf(app, source, result)).get(source);

  // An accumulator starts as the argument after the callback, or as the first element.
  if (passes[0] === 'result') machine.flow(call.args.length > 1 ? call.args[1] : cellOf('items'), result);
  for (const index of [...runs, ...defers]) {
    if (!call.args[index]) continue;
    const callback = app.callback(passes.map(cellOf), result);
    callback.deferred ||= !runs.includes(index);
    machine.callAll(callback, call.args[index], behaviour.on && cellOf(behaviour.on));
  }
  for (const source of stores) {
    const stored = cellOf(source);
    app.forEach(
      self,
      (thing, weak) => thing.kind <= Kind.Set && !thing.owner && machine.heap.addElements(thing, stored, weak),
    );
  }
  if (behaviour.converts)
    app.forEach(cellOf(behaviour.converts), (_, __, value) => convert(machine, call, value, 'toString'));
  if (behaviour.special) SPECIALS[behaviour.special](app);
  if (!call.result) return;
  const made = makes === undefined ? undefined : app.make(makes);
  if (made && makes === Kind.Object) machine.heap.addPrototype(made, machine.native(`${path}.prototype`).value);
  for (const source of returns) {
    // `Array.from(items, change)` holds only what `change` returns.
    if (made && source === 'items0' && runs.length > 0 && call.args[runs[0]!]) continue;
    if (made) machine.heap.addElements(made, cellOf(source));
    else machine.flow(cellOf(source), call.result);
  }
}

/** Nothing is known of the callee, so it may run any function that it is handed. */
export function guessCallbacks(machine: Machine, call: Call, name: string): void {
  const callback = call.derive('callback', name, [], undefined);
  callback.guess ||= `\`${name}\` cannot be read, and may call the function that it is handed at once`;
  for (const arg of call.args) {
    machine.watch(arg, (callee) => {
      if (isFunction(machine.thingOf(callee))) machine.arrivals.push({ call: callback, callee, receiver: undefined });
    });
  }
}

interface Native {
  behaviour: Behaviour | undefined;
  name: string;
}

const NATIVES = new Map<string, Native>();

function nativeOf(path: string): Native {
  let native = NATIVES.get(path);
  if (!native)
    NATIVES.set(path, (native = { behaviour: BUILTINS.get(path) ?? defaultBehaviour(path), name: displayName(path) }));
  return native;
}

export function applyNative(machine: Machine, call: Call, path: string, self: Cell): void {
  if (call.form === 'jsx' || (call.op.flags & Flag.Super && path !== 'Promise')) return;
  const { behaviour, name } = nativeOf(path);
  if (behaviour) carryOut(new Application(machine, call, name, self), path, behaviour);
  else guessCallbacks(machine, call, name);
  if (call.result && (!behaviour || behaviour.isPlatformClass || isOfNode(path)))
    machine.add(call.result, machine.native(behaviour ? OF_PLATFORM : OPAQUE).value);
}

/** Calls a function that a built-in made. */
export function applyMade(machine: Machine, call: Call, callee: Value): void {
  const { heap } = machine;
  const made = machine.thingOf(callee);
  if (made.name === 'resolve') {
    machine.flow(settle(machine, call.args[0]), heap.internal(made, 'target'));
    return;
  }
  const bound = [];
  for (let i = 0; made.internals?.has(`arg ${i}`); i++) bound.push(heap.internal(made, `arg ${i}`));
  const inner = call.derive(call.form === 'jsx' ? 'jsx' : 'indirect', call.via, [...bound, ...call.args], call.result);
  inner.constructs = call.constructs;
  inner.deferred ||= made.name === 'deferring';
  machine.callAll(inner, heap.internal(made, 'target'), heap.internal(made, 'this'), callee & WEAK);
}
