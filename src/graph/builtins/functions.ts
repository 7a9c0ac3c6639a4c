/** Built-ins that call, wrap or render functions. */
import { getterKey, setterKey, TUPLE_SIZE } from '../../summary/ops.js';
import type { Args } from '../flow/context.js';
import { type Cell, EXACT, Kind } from '../flow/values.js';
import type { Application } from './application.js';

function spread(app: Application, list: Cell | undefined): Args {
  const { protocols } = app.primitives;
  return Array.from({ length: list ? TUPLE_SIZE + 1 : 0 }, (_, index) =>
    protocols.elementsOf(app.call, list, String(index)),
  );
}

function wrap(
  app: Application,
  role: 'bound' | 'deferring',
  target: Cell | undefined,
  [receiver, ...bound]: Args,
): void {
  const { objects, network, heap } = app.primitives;
  const made = app.give(objects.made(app.call.op, role));
  network.flow(target, heap.internal(made, 'target'));
  network.flow(receiver, heap.internal(made, 'this'));
  for (const [index, arg] of bound.entries()) network.flow(arg, heap.internal(made, `arg ${index}`), EXACT);
}

export const FUNCTION_SPECIALS = {
  call(app: Application): void {
    const { network, agenda } = app.primitives;
    const [receiver, ...args] = app.call.args;
    agenda.callAll(app.indirect(args), app.self, receiver ?? network.newCell());
  },

  apply(app: Application): void {
    const { network, agenda } = app.primitives;
    const [receiver, list] = app.call.args;
    agenda.callAll(app.indirect(spread(app, list)), app.self, receiver ?? network.newCell());
  },

  bind(app: Application): void {
    wrap(app, 'bound', app.self, app.call.args);
  },

  partial(app: Application): void {
    wrap(app, 'bound', app.call.args[0], []);
  },

  defer(app: Application): void {
    wrap(app, 'deferring', app.call.args[0], []);
  },

  'Reflect.apply'(app: Application): void {
    const { agenda } = app.primitives;
    const [callee, receiver, list] = app.call.args;
    agenda.callAll(app.indirect(spread(app, list)), callee, receiver);
  },

  'Reflect.construct'(app: Application): void {
    const { agenda } = app.primitives;
    const call = app.indirect(spread(app, app.call.args[1]));
    call.constructs = true;
    agenda.callAll(call, app.call.args[0]);
  },

  newPromise(app: Application): void {
    const { objects, network, heap, agenda } = app.primitives;
    const { call } = app;
    const resolve = objects.made(call.op, 'resolve');
    heap.addElements(app.make(Kind.Promise), heap.internal(resolve, 'target'));
    agenda.callAll(app.callback([network.cellOf(resolve.value)]), call.args[0]);
  },

  render(app: Application): void {
    const { agenda } = app.primitives;
    const [component, props] = app.call.args;
    agenda.callAll(app.call.derive('jsx', app.name, [props], undefined), component);
  },

  lazy(app: Application): void {
    const { network, agenda, protocols } = app.primitives;
    const loaded = network.newCell();
    const loader = app.callback([], loaded);
    loader.deferred = true;
    agenda.callAll(loader, app.call.args[0]);
    wrap(app, 'bound', app.property(protocols.settle(loaded), 'default'), []);
  },

  ref(app: Application): void {
    const { heap } = app.primitives;
    heap.write(app.make(Kind.Object), app.name === 'useRef' ? 'current' : 'value', app.call.args[0], 0);
  },

  computed(app: Application): void {
    const { network, heap, lateAccessors } = app.primitives;
    const { call } = app;
    const computed = app.make(Kind.Object);
    lateAccessors.note(call, 'value');
    heap.write(computed, getterKey('value'), network.union([call.args[0], app.property(call.args[0], 'get')]), 0);
    heap.write(computed, setterKey('value'), app.property(call.args[0], 'set'), 0);
  },
};
