/** Built-ins that call, wrap or render functions. */
import { getterKey, setterKey, TUPLE_SIZE } from '../../summary/ops.js';
import type { Cell } from '../flow/cells.js';
import type { Args } from '../flow/instances.js';
import { elementsOf, settle } from '../flow/protocols.js';
import { EXACT, Kind } from '../flow/things.js';
import type { Application } from './application.js';

function spread({ machine, call }: Application, list: Cell | undefined): Args {
  return Array.from({ length: list ? TUPLE_SIZE + 1 : 0 }, (_, index) =>
    elementsOf(machine, call, list, String(index)),
  );
}

function wrap(app: Application, name: string, target: Cell | undefined, [receiver, ...bound]: Args): void {
  const { machine } = app;
  const made = app.make(Kind.Made, name);
  machine.flow(target, machine.heap.internal(made, 'target'));
  machine.flow(receiver, machine.heap.internal(made, 'this'));
  for (const [index, arg] of bound.entries()) machine.flow(arg, machine.heap.internal(made, `arg ${index}`), EXACT);
}

export const FUNCTION_SPECIALS = {
  call(app: Application): void {
    const [receiver, ...args] = app.call.args;
    app.machine.callAll(app.indirect(args), app.self, receiver ?? app.machine.newCell());
  },

  apply(app: Application): void {
    const [receiver, list] = app.call.args;
    app.machine.callAll(app.indirect(spread(app, list)), app.self, receiver ?? app.machine.newCell());
  },

  bind(app: Application): void {
    wrap(app, 'bound', app.self, app.call.args);
  },

  defer(app: Application): void {
    wrap(app, 'deferring', app.call.args[0], []);
  },

  'Reflect.apply'(app: Application): void {
    const [callee, receiver, list] = app.call.args;
    app.machine.callAll(app.indirect(spread(app, list)), callee, receiver);
  },

  'Reflect.construct'(app: Application): void {
    const call = app.indirect(spread(app, app.call.args[1]));
    call.constructs = true;
    app.machine.callAll(call, app.call.args[0]);
  },

  newPromise(app: Application): void {
    const { machine, call } = app;
    const resolve = machine.allocate(Kind.Made, call.op, 'resolve');
    machine.heap.addElements(app.make(Kind.Promise), machine.heap.internal(resolve, 'target'));
    machine.callAll(app.callback([machine.cellOf(resolve.value)]), call.args[0]);
  },

  render(app: Application): void {
    const [component, props] = app.call.args;
    app.machine.callAll(app.call.derive('jsx', app.name, [props], undefined), component);
  },

  lazy(app: Application): void {
    const loaded = app.machine.newCell();
    const loader = app.callback([], loaded);
    loader.deferred = true;
    app.machine.callAll(loader, app.call.args[0]);
    wrap(app, 'bound', app.property(settle(app.machine, loaded), 'default'), []);
  },

  ref(app: Application): void {
    app.machine.heap.write(app.make(Kind.Object), app.name === 'useRef' ? 'current' : 'value', app.call.args[0], 0);
  },

  computed(app: Application): void {
    const { machine, call } = app;
    const computed = app.make(Kind.Object);
    machine.lateAccessors.add('value');
    machine.heap.write(
      computed,
      getterKey('value'),
      machine.union([call.args[0], app.property(call.args[0], 'get')]),
      0,
    );
    machine.heap.write(computed, setterKey('value'), app.property(call.args[0], 'set'), 0);
  },
};
