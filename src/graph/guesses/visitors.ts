/**
 * `child.accept(visitor)`, where the child is unknown and the visitor is not. A node's `accept` only names the visitor's
 * method for its class, so however many nodes there are, the call comes back to one of those.
 */
import { Code, Flag, isCall, NONE, type Op, THIS } from '../../summary/ops.js';
import type { Account, Context } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import type { HeapObject } from '../flow/objects.js';
import { Kind, WEAK } from '../flow/values.js';
import type { LinkedFunction } from '../linked.js';
import type { Bearers } from './bearers.js';
import { isOpen } from './by-name.js';
import { type Guess, type Guesser, someContexts } from './guess.js';

const WHY = 'its receiver is unknown, and is taken to be a node that calls its visitor back';

/** `visitBlock`, if all that the method does is `visitor.visitBlock(this)`. */
function callbackOf({ summary: { ops, params, calls } }: LinkedFunction): string | undefined {
  const call = calls === 1 ? ops.find(isCall) : undefined;
  const callsBack = call?.code === Code.Invoke && call.from === params[0] && call.args[0] === THIS;
  const handsOn = callsBack && call.args.slice(1).every((slot) => params.includes(slot));
  return handsOn && !(call.flags & Flag.Computed) ? call.name : undefined;
}

/** Of the visitor's method, those contexts that are run on its class. */
function contextsOn({ objects, network, heap, contexts }: Flow, visitor: HeapObject, method: string): Context[] {
  const holder = [...heap.chainOf(visitor)].find(({ writes }) => writes?.some(({ name }) => name === method));
  const isOnVisitor = (context: Context): boolean =>
    context.valuesAt(THIS).some((value) => objects.of(value).shape === visitor.shape);
  return network.valuesOf(holder && heap.existingView(holder, method)).flatMap((value) => {
    const closure = objects.of(value);
    return closure.kind === Kind.Closure ? someContexts(contexts.contextsFor(closure).filter(isOnVisitor)) : [];
  });
}

function throughNodes(caller: Account, op: Op, flow: Flow, bearers: Bearers): Guess[] {
  const callbacks = new Set(bearers.of(op.name, caller).flatMap((accept) => callbackOf(accept) ?? []));
  callbacks.delete(op.name);
  if (callbacks.size === 0) return [];
  const byShape = new Map<number, Context[]>();
  return caller.contexts.flatMap((from) =>
    from.valuesAt(op.args[0]!).flatMap((value) => {
      const visitor = flow.objects.of(value);
      if (value & WEAK || visitor.kind !== Kind.Object) return [];
      if (!byShape.has(visitor.shape))
        byShape.set(
          visitor.shape,
          [...callbacks].flatMap((method) => contextsOn(flow, visitor, method)),
        );
      return byShape
        .get(visitor.shape)!
        .map((to): Guess => ({ from, to, op, why: WHY, via: op.name, isOnlyMethod: true }));
    }),
  );
}

export const visitors: Guesser = (caller, { flow, bearers }) =>
  caller.plan.invokes
    .filter((op) => op.from !== THIS && (op.args[0] ?? NONE) !== NONE && isOpen(caller, op))
    .flatMap((op) => throughNodes(caller, op, flow, bearers));
