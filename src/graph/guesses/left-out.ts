/**
 * Where a limit kept objects from a receiver, the call may reach the functions that such objects hold, as the parts of a
 * combinator library do. A class's methods are left to the guess by name: a large program leaves out some of every class.
 */
import { isBuiltinName } from '../builtins/paths.js';
import { Reached } from '../flow/reached.js';
import { OVERFLOW } from '../flow/values.js';
import { isOpen } from './by-name.js';
import { type Guess, type Guesser, someContextsOf } from './guess.js';

const WHY = 'its receivers were too many to keep, and one that was left out has such a method';

export const leftOut: Guesser = (caller, { flow, bearers }) => {
  const guesses: Guess[] = [];
  for (const op of caller.plan.invokes) {
    if (!(caller.reachedAt(op) & Reached.Lost) || !isOpen(caller, op) || isBuiltinName(op.name)) continue;
    const methods = bearers.of(op.name, caller).filter((fn) => !bearers.isOfClass(fn) && bearers.isOfLeftOut(fn));
    const callees = someContextsOf(flow, methods);
    for (const from of caller.contexts.filter((context) => context.valuesAt(op.from).includes(OVERFLOW)))
      for (const to of callees) guesses.push({ from, to, op, why: WHY });
  }
  return guesses;
};
