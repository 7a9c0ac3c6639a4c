/** Emitters and event targets, kept apart by object and by the name of the event. */
import type { Cell } from '../flow/cells.js';
import type { Args } from '../flow/instances.js';
import { callHook } from '../flow/protocols.js';
import { EXACT, Kind } from '../flow/things.js';
import type { Application } from './application.js';

const listenersOf = (event: string | undefined): string =>
  `on ${event === undefined || event.includes('\0') ? '' : event}`;
const UNNAMED = listenersOf(undefined);
const EVERY = 'listeners';

function fire(app: Application, events: Cell | undefined, args: Args): void {
  const { machine } = app;
  const { heap } = machine;
  const sure = app.callback(args);
  const unsure = app.callback(args);
  unsure.guess ||= 'the name of the event is not known';
  machine.withKeys(events, (event) => {
    const name = listenersOf(event);
    app.forEach(app.self, (emitter, weak, value) => {
      const receiver = machine.cellOf(value);
      machine.callAll(unsure, heap.internal(emitter, name === UNNAMED ? EVERY : UNNAMED), receiver, weak);
      if (name === UNNAMED) return;
      machine.callAll(sure, heap.internal(emitter, name), receiver, weak);
      app.forEach(heap.internal(emitter, name), (listener, _, object) => {
        if (listener.kind === Kind.Object) callHook(machine, sure, object | weak, 'handleEvent', undefined, args);
      });
    });
  });
}

export const EVENT_SPECIALS = {
  listen(app: Application): void {
    const { machine } = app;
    const [events, listeners] = app.call.args;
    machine.withKeys(events, (event) => {
      app.forEach(app.self, (emitter, weak) => {
        machine.flow(listeners, machine.heap.internal(emitter, listenersOf(event)), weak);
        machine.flow(listeners, machine.heap.internal(emitter, EVERY), weak);
      });
    });
  },

  emit(app: Application): void {
    fire(app, app.call.args[0], app.call.args.slice(1));
  },

  newEvent(app: Application): void {
    const event = app.make(Kind.Object);
    app.machine.heap.write(event, 'type', app.call.args[0], EXACT);
    app.machine.heap.write(event, 'detail', app.property(app.call.args[1], 'detail'), 0);
  },

  dispatchEvent(app: Application): void {
    const { machine, call } = app;
    const names = machine.union([]);
    app.forEach(call.args[0], (event) => machine.flow(machine.heap.view(event, 'type'), names, EXACT));
    fire(app, names, call.args);
  },
};
