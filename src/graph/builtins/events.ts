/** Emitters and event targets, kept apart by object and by the name of the event. */
import { THIS, WILDCARD } from '../../summary/ops.js';
import type { Args } from '../flow/context.js';
import { type Cell, EXACT, Kind, WEAK } from '../flow/values.js';
import type { LinkedFunction } from '../linked.js';
import type { Application } from './application.js';

const listenersOf = (event: string): string => `on ${event}`;
/** The names that an emitter has listeners for, and those among them that are known only in part. */
const [NAMES, PATTERNS] = ['events', 'patterns'];

/** What such a function finds under a name is a list of listeners, however it is kept. */
export const isNamedEmit = ({ name }: LinkedFunction): boolean => /(^|\.)emit$/.test(name);

/** Whether two names, of which some may be known only by their start and end, can be the same. */
function mayMatch(one: string, other: string): boolean {
  const [parts, otherParts] = [one.split(WILDCARD), other.split(WILDCARD)];
  const [start, otherStart, end, otherEnd] = [parts[0]!, otherParts[0]!, parts.at(-1)!, otherParts.at(-1)!];
  return (
    (start.startsWith(otherStart) || (parts.length > 1 && otherStart.startsWith(start))) &&
    (end.endsWith(otherEnd) || (parts.length > 1 && otherEnd.endsWith(end)))
  );
}

/** With `mayRelay`, a name that is not known at all may be any. An element fires its own events, and does not pass on the platform's. */
function fire(app: Application, events: Cell | undefined, args: Args, mayRelay: boolean): void {
  const { network, heap, agenda, protocols } = app.primitives;
  const sure = app.callback(args);
  const unsure = app.callback(args);
  unsure.guess ||= 'the name of the event is not known';
  agenda.withKeys(events, (event = WILDCARD) => {
    const isKnown = !event.includes(WILDCARD);
    app.forEach(app.self, (emitter, weak, value) => {
      // One that is hardly there may as well be a socket, whose events go over the network.
      if (weak) return;
      const receiver = network.cellOf(value);
      app.forEach(heap.internal(emitter, isKnown ? PATTERNS : NAMES), (other) => {
        if (other.kind !== Kind.Text) return;
        // A listener whose name was lost on its way is seldom that of a name which is spelled out.
        if (isKnown ? other.name === WILDCARD : event === WILDCARD && !mayRelay && !other.name.includes(WILDCARD))
          return;
        if (other.name.includes(WILDCARD) ? mayMatch(event, other.name) : mayMatch(other.name, event))
          agenda.callAll(unsure, heap.internal(emitter, listenersOf(other.name)), receiver);
      });
      if (!isKnown) return;
      const listeners = heap.internal(emitter, listenersOf(event));
      agenda.callAll(sure, listeners, receiver);
      app.forEach(listeners, (listener, _, object) => {
        if (listener.kind === Kind.Object) protocols.callHook(sure, object, 'handleEvent', undefined, args);
      });
    });
  });
}

export const EVENT_SPECIALS = {
  listen(app: Application): void {
    const { objects, network, heap, agenda } = app.primitives;
    const [events, listeners] = app.call.args;
    agenda.withKeys(events, (event = WILDCARD) => {
      app.forEach(app.self, (emitter, weak) => {
        const mode = emitter.isShared && app.call.op.from !== THIS ? WEAK : weak;
        network.flow(listeners, heap.internal(emitter, listenersOf(event)), mode);
        network.add(heap.internal(emitter, NAMES), objects.text(event).value);
        if (event.includes(WILDCARD)) network.add(heap.internal(emitter, PATTERNS), objects.text(event).value);
      });
    });
  },

  emit(app: Application): void {
    const { caller, op, args } = app.call;
    // A wrapper of `emit` has the name in each context that was given one, so the others relay nothing.
    const isWrapper = isNamedEmit(caller.fn) && caller.fn.summary.params.includes(op.args[0]!);
    fire(app, args[0], args.slice(1), !isWrapper);
  },

  newEvent(app: Application): void {
    const { heap } = app.primitives;
    const event = app.make(Kind.Object);
    heap.write(event, 'type', app.call.args[0], EXACT);
    heap.write(event, 'detail', app.property(app.call.args[1], 'detail'), 0);
  },

  dispatchEvent(app: Application): void {
    const { network, heap } = app.primitives;
    const { call } = app;
    const names = network.union([]);
    app.forEach(call.args[0], (event) => network.flow(heap.view(event, 'type'), names, EXACT));
    fire(app, names, call.args, false);
  },
};
