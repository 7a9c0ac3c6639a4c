/** Built-ins that define, copy, reflect on or serialise objects. */
import { getterKey, setterKey } from '../../summary/ops.js';
import { inheritFrom, loadKeyed, prototypeOf, runGetter, store } from '../flow/access.js';
import type { Cell } from '../flow/cells.js';
import { copyProperties } from '../flow/copying.js';
import { ANY_KEY } from '../flow/heap.js';
import { callHook } from '../flow/protocols.js';
import { Kind, WEAK } from '../flow/things.js';
import type { Application } from './application.js';

/** How far into its argument `JSON.stringify` is followed. */
const JSON_DEPTH = 3;

function define(
  app: Application,
  targets: Cell | undefined,
  key: string | undefined,
  descriptors: Cell | undefined,
): void {
  const { machine } = app;
  const parts: [string, Cell][] = [[key ?? ANY_KEY, app.property(descriptors, 'value')]];
  if (key !== undefined) {
    parts.push([getterKey(key), app.property(descriptors, 'get')], [setterKey(key), app.property(descriptors, 'set')]);
  }
  // The `this` of a descriptor's functions is the target, which may be unknown, and never the descriptor.
  app.forEach(descriptors, (descriptor) => {
    app.forEach(machine.heap.all(descriptor), (closure) => {
      if (closure.home !== descriptor) return;
      const target = machine.firstOf(targets);
      closure.home = target === undefined ? machine.create(Kind.Object) : machine.thingOf(target);
    });
  });
  for (const [name, source] of parts) {
    let isWritten = false;
    machine.watch(source, () => {
      if (isWritten) return;
      isWritten = true;
      if (name !== key && key !== undefined && !machine.accessors.has(key)) machine.lateAccessors.add(key);
      app.forEach(targets, (target, weak) => machine.heap.write(target, name, source, weak));
    });
  }
}

function defineAll(app: Application, targets: Cell | undefined, tables: Cell | undefined): void {
  const { machine, call } = app;
  app.forEach(tables, (table) => {
    const described = table.internals?.get('described');
    if (described) app.forEach(targets, (_, __, target) => copyProperties(machine, call, target, described, true));
    machine.heap.observe(table, ({ name, source }) => define(app, targets, name || undefined, source));
  });
}

export const OBJECT_SPECIALS = {
  assign(app: Application): void {
    const { machine, call } = app;
    const sources = machine.union(call.args.slice(1));
    app.forEach(call.args[0], (_, __, target) => copyProperties(machine, call, target, sources, false));
  },

  create(app: Application): void {
    const { value } = app.make(Kind.Object);
    inheritFrom(app.machine, value, app.call.args[0]);
    defineAll(app, app.machine.cellOf(value), app.call.args[1]);
  },

  defineProperty(app: Application): void {
    const [targets, keys, descriptors] = app.call.args;
    app.machine.withKeys(keys, (key) => define(app, targets, key, descriptors));
  },

  defineProperties(app: Application): void {
    defineAll(app, app.call.args[0], app.call.args[1]);
  },

  describe(app: Application): void {
    const { heap } = app.machine;
    const [objects, keys] = app.call.args;
    const descriptor = app.make(Kind.Object);
    app.machine.withKeys(keys, (key) => {
      if (key === undefined) return;
      heap.write(descriptor, 'value', app.property(objects, key), 0);
      heap.write(descriptor, 'get', app.property(objects, getterKey(key)), 0);
      heap.write(descriptor, 'set', app.property(objects, setterKey(key)), 0);
    });
  },

  describeAll(app: Application): void {
    app.machine.flow(app.call.args[0], app.machine.heap.internal(app.make(Kind.Object), 'described'));
  },

  getPrototypeOf(app: Application): void {
    const { machine, call } = app;
    app.forEach(call.args[0], (thing, weak) => {
      machine.undecided.push(() => {
        for (const prototype of thing.prototypes ?? []) if (call.result) machine.add(call.result, prototype | weak);
      });
    });
  },

  setPrototypeOf(app: Application): void {
    app.forEach(app.call.args[0], (_, __, object) => inheritFrom(app.machine, object, app.call.args[1]));
  },

  inherits(app: Application): void {
    const { machine, call } = app;
    const parents = app.property(call.args[1], 'prototype');
    app.forEach(call.args[0], (child, weak) => {
      if (child.kind === Kind.Closure) inheritFrom(machine, prototypeOf(machine, child).value | weak, parents);
    });
  },

  'Reflect.get'(app: Application): void {
    const { machine, call } = app;
    machine.withKeys(call.args[1], (key) => {
      app.forEach(call.args[0], (_, __, object) => loadKeyed(machine, call, object, key, call.result));
    });
  },

  'Reflect.set'(app: Application): void {
    const { machine, call } = app;
    machine.withKeys(call.args[1], (key) => {
      app.forEach(call.args[0], (_, __, object) => store(machine, call, object, key, call.args[2]));
    });
  },

  newProxy(app: Application): void {
    const { machine, call } = app;
    const proxy = app.make(Kind.Proxy);
    machine.flow(call.args[0], machine.heap.internal(proxy, 'target'));
    machine.flow(call.args[1], machine.heap.internal(proxy, 'handler'));
    inheritFrom(machine, proxy.value, call.args[0]);
  },

  stringify(app: Application): void {
    const { machine, call } = app;
    let level = call.args[0];
    for (let depth = 0; depth < JSON_DEPTH; depth++) {
      app.forEach(level, (thing, _, object) => thing.kind === Kind.Object && callHook(machine, call, object, 'toJSON'));
      level = app.collect(level, (thing) => (thing.kind <= Kind.Array ? machine.heap.all(thing) : undefined));
    }
  },

  errorToString(app: Application): void {
    // Weak, as a constructor that is given a message makes an own property, which hides the getter.
    app.forEach(app.self, (_, __, error) => {
      for (const name of ['name', 'message']) runGetter(app.machine, app.call, error | WEAK, name, undefined, app.self);
    });
  },
};
