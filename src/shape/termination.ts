/** Whether a recursion ends. Both definite verdicts must be sure: any doubt is `unknown`. */
import type { Cycle, Program } from '../model/program.js';
import type { Termination } from '../model/report.js';
import { stepsTowardEquality } from './ending/counters.js';
import { neverEnds } from './ending/never.js';
import { sitesOf } from './ending/sites.js';
import { findStructuralDescent, type Descent } from './ending/structural.js';
import { withGuessesOf } from './syntax/reach.js';

export interface Judgement {
  verdict: Termination;
  /** Whole sentences, for a finding's message. */
  explanation: string;
}

/** A larger cycle is not read: the cost of a proof grows faster than the cycle. */
const MOST_CALLS = 1000;
const MOST_NAMED = 3;

export function judgeTermination(cycle: Cycle, resolved: Program): Judgement {
  if (cycle.calls.length > MOST_CALLS) {
    return {
      verdict: 'unknown',
      explanation: `With more than ${MOST_CALLS} calls, it is too large to tell whether it ends.`,
    };
  }
  const program = withGuessesOf(cycle, resolved);
  const functions = new Set([...cycle.members, ...cycle.helpers]);
  if (neverEnds(cycle, functions, program)) {
    return { verdict: 'never', explanation: 'It never ends: no path returns without going round again.' };
  }
  const sites = sitesOf(cycle, functions, program);
  const descent = sites && findStructuralDescent(sites, functions, program);
  if (descent) return { verdict: 'structural', explanation: explain(descent) };
  const doubt = sites?.every(stepsTowardEquality)
    ? 'a number can step past a test for equality, as -1 or 0.5 does, so test it with `<` or `>`'
    : 'no argument was shown to get smaller each time round';
  return { verdict: 'unknown', explanation: `It may not end: ${doubt}.` };
}

function explain({ parts, numbers }: Descent): string {
  const list = (names: string[]): string =>
    [...names.slice(0, MOST_NAMED), ...(names.length > MOST_NAMED ? ['another argument'] : [])].join(' or ');
  const ways = [
    ...(parts.length > 0 ? [`descends into a part of ${list(parts)}`] : []),
    ...(numbers.length > 0 ? [`moves ${list(numbers)} toward a bound that is tested`] : []),
  ];
  const risk = parts.length > 0 ? 'Cyclic or very deep data' : 'A very distant bound, or NaN,';
  return `It ends: every way round ${ways.join(', or ')}. ${risk} still overflows the stack.`;
}
