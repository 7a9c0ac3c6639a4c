/** Where a receiver is unknown in one context, the call may reach what it reaches in the others. */
import { isBuiltinName } from '../builtins/paths.js';
import { type Context, Reached } from '../flow/context.js';
import type { LinkedFunction } from '../linked.js';
import type { Guess, Guesser } from './guess.js';

const WHY = 'its receiver is unknown here, and is taken to be of a class that it has elsewhere';

export const asElsewhere: Guesser = (caller) => {
  const { contexts, plan } = caller;
  const guesses: Guess[] = [];
  for (const op of contexts.length > 1 ? plan.invokes : []) {
    if (!(caller.reachedAt(op) & Reached.Function) || isBuiltinName(op.name)) continue;
    const blind = contexts.filter((context) => context.valuesAt(op.from).length === 0);
    const targets = new Map<LinkedFunction, Context>();
    for (const { links } of blind.length > 0 ? contexts : []) {
      for (const { call, target, weak } of links)
        if (call.op === op && call.depth === 0 && target && !weak) targets.set(target.fn, target);
    }
    for (const from of blind) for (const to of targets.values()) guesses.push({ from, to, op, why: WHY });
  }
  return guesses;
};
