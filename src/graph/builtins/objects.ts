/** Built-ins that define, copy, reflect on or serialise objects. */
import { Code, Flag, getterKey, setterKey } from '../../summary/ops.js';
import { ANY_KEY } from '../flow/heap.js';
import { type Cell, Kind, WEAK } from '../flow/values.js';
import type { Application } from './application.js';

/** How far into its argument `JSON.stringify` is followed. */
const JSON_DEPTH = 3;

function define(
  app: Application,
  targets: Cell | undefined,
  key: string | undefined,
  descriptors: Cell | undefined,
): void {
  const { objects, network, heap, lateAccessors } = app.primitives;
  const parts: [string, Cell][] = [[key ?? ANY_KEY, app.property(descriptors, 'value')]];
  if (key !== undefined) {
    parts.push([getterKey(key), app.property(descriptors, 'get')], [setterKey(key), app.property(descriptors, 'set')]);
  }
  // The `this` of a descriptor's functions is the target, which may be unknown, and never the descriptor.
  app.forEach(descriptors, (descriptor) => {
    app.forEach(heap.all(descriptor), (closure) => {
      if (closure.kind !== Kind.Closure || closure.home !== descriptor) return;
      const target = network.firstOf(targets);
      closure.home = target === undefined ? objects.data(Kind.Object) : objects.of(target);
    });
  });
  for (const [name, source] of parts) {
    let isWritten = false;
    network.watch(source, () => {
      if (isWritten) return;
      isWritten = true;
      if (name !== key && key !== undefined) lateAccessors.note(app.call, key);
      app.forEach(targets, (target, weak) =>
        heap.write(target, name, source, weak, !weak && target.kind === Kind.Closure),
      );
    });
  }
}

function defineAll(app: Application, targets: Cell | undefined, tables: Cell | undefined): void {
  const { heap, copier } = app.primitives;
  const { call } = app;
  app.forEach(tables, (table) => {
    const described = table.internals?.get('described');
    if (described) app.forEach(targets, (_, __, target) => copier.copy(call, target, described, true));
    heap.observe(table, ({ name, source }) => define(app, targets, name || undefined, source));
  });
}

/** The `all` of `defineProperty(target, key, { get: all[key] })`, which is how bundlers write a module's exports. */
function tableOfGetters({ call: { caller, op } }: Application): Cell | undefined {
  const { ops } = caller.fn.summary;
  const descriptor = ops.find(({ code, to }) => code === Code.Move && to === op.args[2])?.from ?? op.args[2];
  const store = ops.find(({ code, from, name }) => code === Code.Store && from === descriptor && name === 'get');
  const load =
    store && ops.find(({ code, to, flags }) => code === Code.Load && to === store.value && flags & Flag.Computed);
  return load && caller.optionalCell(load.from);
}

/** Such a getter only reads a variable, so what it gives is taken for the property's value. */
function exportAll(app: Application, targets: Cell | undefined, tables: Cell): void {
  const { network, heap, agenda } = app.primitives;
  app.forEach(tables, (table) => {
    heap.observe(table, ({ name, source }) => {
      const call = app.callback([], network.newCell());
      call.deferred = true;
      agenda.callAll(call, source);
      app.forEach(targets, (target, weak) => heap.write(target, name, call.result, weak, true));
    });
  });
}

export const OBJECT_SPECIALS = {
  newObject(app: Application): void {
    if (app.call.argCount === 0) app.make(Kind.Object);
  },

  assign(app: Application): void {
    const { network, copier } = app.primitives;
    const { call } = app;
    const sources = network.union(call.args.slice(1));
    app.forEach(call.args[0], (_, __, target) => copier.copy(call, target, sources, false));
  },

  create(app: Application): void {
    const { network, access } = app.primitives;
    const { value } = app.make(Kind.Object);
    access.inheritFrom(value, app.call.args[0]);
    defineAll(app, network.cellOf(value), app.call.args[1]);
  },

  defineProperty(app: Application): void {
    const { agenda } = app.primitives;
    const [targets, keys, descriptors] = app.call.args;
    const table = tableOfGetters(app);
    agenda.withKeys(keys, (key) =>
      key === undefined && table ? exportAll(app, targets, table) : define(app, targets, key, descriptors),
    );
  },

  defineProperties(app: Application): void {
    defineAll(app, app.call.args[0], app.call.args[1]);
  },

  describe(app: Application): void {
    const { heap, agenda } = app.primitives;
    const [holders, keys] = app.call.args;
    const descriptor = app.make(Kind.Object);
    agenda.withKeys(keys, (key) => {
      if (key === undefined) return;
      heap.write(descriptor, 'value', app.property(holders, key), 0);
      heap.write(descriptor, 'get', app.property(holders, getterKey(key)), 0);
      heap.write(descriptor, 'set', app.property(holders, setterKey(key)), 0);
    });
  },

  describeAll(app: Application): void {
    const { network, heap } = app.primitives;
    network.flow(app.call.args[0], heap.internal(app.make(Kind.Object), 'described'));
  },

  getPrototypeOf(app: Application): void {
    const { network, agenda } = app.primitives;
    const { call } = app;
    app.forEach(call.args[0], (object, weak) => {
      agenda.undecided.push(() => {
        for (const prototype of object.prototypes ?? []) if (call.result) network.add(call.result, prototype | weak);
      });
    });
  },

  setPrototypeOf(app: Application): void {
    const { access } = app.primitives;
    app.forEach(app.call.args[0], (_, __, object) => access.inheritFrom(object, app.call.args[1]));
  },

  inherits(app: Application): void {
    const { heap, access } = app.primitives;
    const { call } = app;
    const parents = app.property(call.args[1], 'prototype');
    app.forEach(call.args[0], (child, weak) => {
      if (child.kind === Kind.Closure) access.inheritFrom(heap.prototypeOf(child).value | weak, parents);
    });
  },

  'Reflect.get'(app: Application): void {
    const { agenda, access } = app.primitives;
    const { call } = app;
    agenda.withKeys(call.args[1], (key) => {
      app.forEach(call.args[0], (_, __, object) => access.loadKeyed(call, object, key, call.result));
    });
  },

  'Reflect.set'(app: Application): void {
    const { agenda, access } = app.primitives;
    const { call } = app;
    agenda.withKeys(call.args[1], (key) => {
      app.forEach(call.args[0], (_, __, object) => access.store(call, object, key, call.args[2]));
    });
  },

  newProxy(app: Application): void {
    const { network, heap, access } = app.primitives;
    const { call } = app;
    const proxy = app.make(Kind.Proxy);
    network.flow(call.args[0], heap.internal(proxy, 'target'));
    network.flow(call.args[1], heap.internal(proxy, 'handler'));
    access.inheritFrom(proxy.value, call.args[0]);
  },

  stringify(app: Application): void {
    const { heap, protocols } = app.primitives;
    const { call } = app;
    let level = call.args[0];
    for (let depth = 0; depth < JSON_DEPTH; depth++) {
      app.forEach(
        level,
        (object, _, value) => object.kind === Kind.Object && protocols.callHook(call, value, 'toJSON'),
      );
      level = app.collect(level, (object) => (object.kind <= Kind.Array ? heap.all(object) : undefined));
    }
  },

  errorToString(app: Application): void {
    const { access } = app.primitives;
    // Weak, as a constructor that is given a message makes an own property, which hides the getter.
    app.forEach(app.self, (_, __, error) => {
      for (const name of ['name', 'message']) access.runGetter(app.call, error | WEAK, name, undefined, app.self);
    });
  },
};
