/** A function that is handed to a method which was not found may be run by a method of that name. */
import { type Op, THIS } from '../../summary/ops.js';
import { isBuiltinName } from '../builtins/paths.js';
import type { Account, Context } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { Kind, WEAK } from '../flow/values.js';
import type { LinkedFunction } from '../linked.js';
import { namesFunction } from '../text/plans.js';
import { mayRunArgument } from '../text/runs-argument.js';
import type { Bearers } from './bearers.js';
import { isOpen } from './by-name.js';
import { type Guess, type Guesser, someContexts } from './guess.js';

/** The contexts of the user's functions that the caller has in the slot. */
export function contextsIn({ objects, contexts }: Flow, caller: Context, slot: number): Context[] {
  return caller.valuesAt(slot).flatMap((value) => {
    const closure = objects.of(value);
    if (value & WEAK || closure.kind !== Kind.Closure || !closure.fn.module.isOwn) return [];
    return someContexts(closure.contexts ? contexts.contextsFor(closure) : contexts.contextsOf(closure.fn));
  });
}

function possibleCallees(caller: Account, op: Op, position: number, bearers: Bearers): LinkedFunction[] {
  if (isOpen(caller, op)) return isBuiltinName(op.name) ? [] : bearers.of(op.name, caller);
  const reached = caller.contexts.flatMap(({ links }) =>
    links.filter(({ call }) => call.op === op && call.depth === 0),
  );
  // A method that has no use for its argument is there to be overridden, by a subclass that may not have been seen.
  const isAbstract = op.from === THIS && reached.length > 0 && reached.every(({ inputs }) => !inputs[position + 1]);
  return isAbstract ? bearers.of(op.name, caller) : reached.map(({ closure }) => closure.fn);
}

export const handed: Guesser = (caller, { flow, bearers }) => {
  const guesses: Guess[] = [];
  for (const op of caller.plan.invokes) {
    for (let position = 0; position < op.args.length; position++) {
      const slot = op.args[position]!;
      if (!namesFunction(caller.plan, slot)) continue;
      const runners = possibleCallees(caller, op, position, bearers).filter((callee) =>
        mayRunArgument(callee, position),
      );
      const why = `\`${op.name}\` seems to call the function that it is handed`;
      for (const from of runners.length > 0 ? caller.contexts : []) {
        if (from.links.some(({ call, closure }) => call.op === op && runners.includes(closure.fn))) continue;
        for (const to of contextsIn(flow, from, slot)) guesses.push({ from, to, op, why, via: op.name });
      }
    }
  }
  return guesses;
};
