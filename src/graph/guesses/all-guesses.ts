/** The list of guesses. A cycle that closes only through one is a `possible-recursion`, never an error. */
import type { Flow } from '../flow/flow.js';
import { asElsewhere } from './as-elsewhere.js';
import { Bearers } from './bearers.js';
import { byFamily } from './by-family.js';
import { byField } from './by-field.js';
import { byName } from './by-name.js';
import { getterByName } from './getters.js';
import type { Evidence, Guess, Guesser } from './guess.js';
import { handed } from './handed.js';
import { leftOut } from './left-out.js';
import { visitors } from './visitors.js';
import { wrappers } from './wrappers.js';

export interface Guessed {
  guesses: Guess[];
  /** The refutations go by it too. */
  evidence: Evidence;
}

const GUESSERS: Guesser[] = [byName, byField, byFamily, visitors, wrappers, leftOut, getterByName, asElsewhere, handed];

export function guessCalls(flow: Flow): Guessed {
  const evidence = { flow, bearers: new Bearers(flow) };
  const guesses: Guess[] = [];
  for (const caller of flow.contexts.accounts) {
    if (!caller.fn.module.isOwn || (caller.plan.invokes.length === 0 && !caller.island.accessors.size)) continue;
    for (const guesser of GUESSERS) for (const guess of guesser(caller, evidence)) guesses.push(guess);
  }
  return { guesses, evidence };
}
