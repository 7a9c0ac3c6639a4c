/** Where a receiver is unknown in one context, the call may reach what it reaches in the others. */
import { isBuiltinName } from '../builtins/paths.js';
import type { Context } from '../flow/context.js';
import { Reached } from '../flow/reached.js';
import { Kind, type Value, WEAK } from '../flow/values.js';
import type { LinkedFunction } from '../linked.js';
import { Origin, originOf } from '../text/origins.js';
import { readOf } from '../text/receivers.js';
import { type Guess, type Guesser, isRuledOut } from './guess.js';

const WHY = 'its receiver is unknown here, and is taken to be of a class that it has elsewhere';

export const asElsewhere: Guesser = (caller, { flow: { objects } }) => {
  const { contexts, plan } = caller;
  const guesses: Guess[] = [];
  for (const op of contexts.length > 1 ? plan.invokes : []) {
    // In `this.walk.call(other)`, what is unknown is the function itself.
    const depth = op.name === 'call' || op.name === 'apply' ? 1 : 0;
    if (depth === 0 && (!(caller.reachedAt(op) & Reached.Function) || isBuiltinName(op.name))) continue;
    if (depth === 1 && (!readOf(caller.fn, op.from) || originOf(caller.fn, op.from) & Origin.Listener)) continue;
    const isKnown = (value: Value): boolean =>
      depth === 0 || (!(value & WEAK) && objects.kindOf(value) >= Kind.Closure);
    const blind = contexts.filter((context) => !context.valuesAt(op.from).some(isKnown) && !isRuledOut(context, op));
    const targets = new Map<LinkedFunction, Context>();
    for (const { links } of blind.length > 0 ? contexts : []) {
      for (const { call, target, weak } of links)
        if (call.op === op && call.depth === depth && target && !weak) targets.set(target.fn, target);
    }
    for (const from of blind) for (const to of targets.values()) guesses.push({ from, to, op, why: WHY });
  }
  return guesses;
};
