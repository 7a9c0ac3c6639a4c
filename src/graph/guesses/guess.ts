import { Code, Flag, type Op } from '../../summary/ops.js';
import type { Account, Context } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { LIMITS } from '../limits.js';
import type { LinkedFunction } from '../linked.js';
import { takerOf, writerOf } from '../text/receivers.js';
import type { Bearers } from './bearers.js';

/** A call that no value showed. It is only added to the graph: nothing flows along it. */
export interface Guess {
  from: Context;
  to: Context;
  op: Op;
  /** As a clause, for the message. */
  why: string;
  /** The function that is taken to make the call, if that is not the caller itself. */
  via?: string;
  /** The classes, or the way that it is written, leave no other callee, so only the object is in doubt. */
  isOnlyMethod?: boolean;
  /** Other objects there have another method, so the call is its own way out. */
  dependsOnObject?: boolean;
}

export interface Evidence {
  flow: Flow;
  bearers: Bearers;
}

/** Gives the guesses of one kind about the calls that one of the user's functions makes. */
export type Guesser = (caller: Account, evidence: Evidence) => Guess[];

export const matchedByName = (name: string): string => `its receiver is unknown, and \`${name}\` was matched by name`;

export const someContexts = (contexts: readonly Context[]): Context[] => contexts.slice(0, LIMITS.guessedContexts);

/** The receiver is empty because a test kept out what came, and not because nothing is known. */
export function isRuledOut(start: Context, call: Op): boolean {
  const { fn, environment } = start;
  const taker = environment && fn.summary.params[0] === call.from ? takerOf(fn) : undefined;
  const [context, receiver] = taker ? [environment!, taker.from] : [start, call.from];
  const source = writerOf(context.fn, receiver);
  const test = source?.code === Code.Iterate ? writerOf(context.fn, source.from) : source;
  return (
    test !== undefined && (test.flags & Flag.Tested) !== 0 && test.name !== '' && context.valuesAt(test.from).length > 0
  );
}

export function guessesAt({ contexts }: Account, op: Op, callees: readonly Context[], why: string): Guess[] {
  const callers = callees.length > 0 ? someContexts(contexts).filter((context) => !isRuledOut(context, op)) : [];
  return callers.flatMap((from) => callees.map((to): Guess => ({ from, to, op, why })));
}

/** The first few of each, and the summary contexts: those stand for a class of receiver each, and differ by it. */
export const someContextsOf = ({ contexts }: Flow, functions: readonly LinkedFunction[]): Context[] =>
  functions.flatMap((fn) =>
    contexts
      .contextsOf(fn)
      .filter(({ creator }, index) => index < LIMITS.guessedContexts || !creator)
      .slice(0, LIMITS.guessedContexts + LIMITS.namesakes),
  );
