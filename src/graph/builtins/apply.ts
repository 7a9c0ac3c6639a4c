/** Carries out what the table says. */
import { Flag } from '../../summary/ops.js';
import type { Builtins } from '../flow/calling.js';
import type { Call } from '../flow/context.js';
import type { DataKind, Made, Native } from '../flow/objects.js';
import { type Cell, Kind } from '../flow/values.js';
import { Application, type Primitives } from './application.js';
import type { Behaviour, Source } from './behaviour.js';
import { COLLECTION_SPECIALS } from './collections.js';
import { EVENT_SPECIALS } from './events.js';
import { FUNCTION_SPECIALS } from './functions.js';
import { CLIENT_SPECIALS } from './http-client.js';
import { OBJECT_SPECIALS } from './objects.js';
import { defaultBehaviour, displayName, isOfNode, OF_PLATFORM, OPAQUE, prototypeMadeBy } from './paths.js';
import { BUILTINS } from './table.js';

const SPECIALS = {
  ...FUNCTION_SPECIALS,
  ...OBJECT_SPECIALS,
  ...COLLECTION_SPECIALS,
  ...EVENT_SPECIALS,
  ...CLIENT_SPECIALS,
};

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
  const { network, heap, protocols } = app.primitives;
  const { call, self } = app;
  switch (word) {
    case 'self':
      return self;
    case 'result':
      return result;
    case 'arg':
      return call.args[index];
    case 'rest':
      return call.args.length === index + 1 ? call.args[index] : network.union(call.args.slice(index));
    case 'keys':
      return app.collect(self, (object) => heap.internal(object, 'keys'));
    case 'items':
      if (index >= 0) return protocols.elementsOf(call, call.args[index]);
      return app.collect(self, (object) =>
        object.owner || (object.kind > Kind.Iterator && object.kind !== Kind.Opaque)
          ? undefined
          : heap.elements(object),
      );
    case 'values':
      return app.properties(call.args[index]);
    default:
      return undefined;
  }
}

function sourceOf(app: Application, source: Source, result: Cell): Cell | undefined {
  const { network, heap, protocols } = app.primitives;
  const reading = readingOf(source);
  const cell = plainSource(app, reading, result);
  if (!reading.modifier) return cell;
  if (reading.modifier === 'settled') return protocols.settle(cell);
  return app.collect(cell, (object) => (object.kind === Kind.Array ? heap.all(object) : network.cellOf(object.value)));
}

function store(app: Application, stored: Cell | undefined): void {
  const { heap } = app.primitives;
  app.forEach(
    app.self,
    (object, weak) => object.kind <= Kind.Set && !object.owner && heap.addElements(object, stored, weak),
  );
}

function convert({ primitives: { network, protocols }, call }: Application, values: Cell | undefined): void {
  network.watch(values, (value) => protocols.convert(call, value, 'toString'));
}

/** Most calls of built-ins are of those that only give something, and are made for a number or a string. */
function matters({ runs, defers, stores, converts, special, returns, makes }: Behaviour, { result }: Call): boolean {
  return (runs ?? defers ?? stores ?? converts ?? special ?? (result && (returns ?? makes))) !== undefined;
}

function carryOut(app: Application, path: string, behaviour: Behaviour): void {
  const { objects, network, heap, agenda } = app.primitives;
  const { call } = app;
  const { runs = [], defers = [], passes = [], stores = [], returns = [], makes } = behaviour;
  const result = network.newCell();
  const known = new Map<Source, Cell | undefined>();
  const cellOf = (source: Source): Cell | undefined =>
    known.get(source) ?? known.set(source, sourceOf(app, source, result)).get(source);

  // An accumulator starts as the argument after the callback, or as the first element.
  if (passes[0] === 'result') network.flow(call.args.length > 1 ? call.args[1] : cellOf('items'), result);
  for (const index of [...runs, ...defers]) {
    if (!call.args[index]) continue;
    const callback = app.callback(passes.map(cellOf), result);
    callback.deferred ||= !runs.includes(index);
    agenda.callAll(callback, call.args[index], behaviour.on && cellOf(behaviour.on));
  }
  for (const source of stores) store(app, cellOf(source));
  if (behaviour.converts) convert(app, cellOf(behaviour.converts));
  if (behaviour.special) SPECIALS[behaviour.special](app);
  if (!call.result) return;
  const made = makes === undefined ? undefined : app.make(makes as DataKind);
  if (made && makes === Kind.Object) heap.addPrototype(made, objects.native(prototypeMadeBy(path)).value);
  for (const source of returns) {
    // `Array.from(items, change)` holds only what `change` returns.
    if (made && source === 'items0' && runs.length > 0 && call.args[runs[0]!]) continue;
    if (made) heap.addElements(made, cellOf(source));
    else network.flow(cellOf(source), call.result);
  }
}

export class Applier implements Builtins {
  private readonly rows = new Map<Native, [behaviour: Behaviour | undefined, name: string]>();

  constructor(private readonly primitives: Primitives) {}

  applyNative(call: Call, native: Native, self: Cell): void {
    const { objects, network, boundary } = this.primitives;
    const { name: path, door } = native;
    let row = this.rows.get(native);
    if (!row) this.rows.set(native, (row = [BUILTINS.get(path) ?? defaultBehaviour(path), displayName(path)]));
    const [behaviour, name] = row;
    if (!behaviour) boundary.use(door, call);
    if (call.form === 'jsx' || (door?.isOpen && !behaviour) || (call.op.flags & Flag.Super && path !== 'Promise'))
      return;
    if (!behaviour) boundary.guessCallbacks(call, name, door);
    else if (matters(behaviour, call)) carryOut(new Application(this.primitives, call, name, self), path, behaviour);
    if (call.result && (!behaviour || behaviour.isPlatformClass || isOfNode(path)))
      network.add(call.result, objects.opaque(behaviour ? OF_PLATFORM : (door ?? OPAQUE)).value);
  }

  applyMade(call: Call, made: Made, weak: number): void {
    const { network, heap, agenda, protocols } = this.primitives;
    if (made.name === 'resolve')
      return void network.flow(protocols.settle(call.args[0]), heap.internal(made, 'target'));
    const bound = [];
    for (let i = 0; made.internals?.has(`arg ${i}`); i++) bound.push(heap.internal(made, `arg ${i}`));
    const inner = call.derive(
      call.form === 'jsx' ? 'jsx' : 'indirect',
      call.via,
      [...bound, ...call.args],
      call.result,
    );
    inner.constructs = call.constructs;
    inner.deferred ||= made.name === 'deferring';
    agenda.callAll(inner, heap.internal(made, 'target'), heap.internal(made, 'this'), weak);
  }
}
