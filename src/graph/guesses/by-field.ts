/** `node.schema.ids.reach()`, where `node` is unknown: `ids` may hold what a property of that name holds elsewhere. */
import type { Flow } from '../flow/flow.js';
import type { HeapObject } from '../flow/objects.js';
import { Reached } from '../flow/reached.js';
import type { LinkedFunction } from '../linked.js';
import { describeReceiver } from '../text/receivers.js';
import type { Bearers } from './bearers.js';
import { isOpen } from './by-name.js';
import { type Guess, type Guesser, guessesAt, someContextsOf } from './guess.js';

/** The first of the methods that an instance with the prototype would come to. */
function nearest({ heap }: Flow, bearers: Bearers, start: HeapObject, methods: LinkedFunction[]): LinkedFunction[] {
  for (const prototype of heap.chainOf(start)) {
    const own = methods.filter((method) => bearers.prototypeOf(method) === prototype);
    if (own.length > 0) return own;
  }
  return [];
}

export const byField: Guesser = (caller, { flow, bearers }) => {
  const guesses: Guess[] = [];
  for (const op of caller.plan.invokes) {
    const reached = caller.reachedAt(op);
    const methods =
      isOpen(caller, op) && op.name !== 'toString' && !(reached & Reached.Declared) ? bearers.of(op.name, caller) : [];
    if (methods.length === 0) continue;
    const { name, isField } = describeReceiver(caller.fn, op);
    // What a class keeps in a field of its own is not what another keeps under that name.
    if (isField && !(reached & Reached.Lost)) continue;
    const callees = new Set([...bearers.heldUnder(name)].flatMap((held) => nearest(flow, bearers, held, methods)));
    const why = `its receiver is unknown, and is taken to be of a class that \`${name}\` holds elsewhere`;
    guesses.push(...guessesAt(caller, op, someContextsOf(flow, [...callees]), why));
  }
  return guesses;
};
