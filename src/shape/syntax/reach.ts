/** The calls of a cycle's functions, and what they lead to. */
import { groupBy } from '../../model/group-by.js';
import type { Cycle, Program, ProgramFunction, ResolvedCall } from '../../model/program.js';

/** A search for what a cycle calls stops soon after this many other functions. */
export const MOST_CALLEES = 300;

export const sourceOf = (fn: ProgramFunction): string => fn.module.code.slice(fn.start, fn.end);

/** `calls` and those of `more` that are not among them. */
export function unionOf(calls: ResolvedCall[], more: ResolvedCall[]): ResolvedCall[] {
  const byEnd = groupBy(calls, (call) => call.end);
  const isKnown = ({ start, end, caller, callee }: ResolvedCall): boolean =>
    !!byEnd.get(end)?.some((call) => call.start === start && call.caller === caller && call.callee === callee);
  return [...calls, ...more.filter((call) => !isKnown(call))];
}

/** A call that was matched by name is on its cycle, and nowhere else in the program. */
export function withGuessesOf(cycle: Cycle, program: Program): Program {
  const guesses = groupBy(
    cycle.calls.filter((call) => call.guessed),
    (call) => call.caller,
  );
  return { callsOf: (fn) => (guesses.has(fn) ? unionOf(program.callsOf(fn), guesses.get(fn)!) : program.callsOf(fn)) };
}

export function reachedFrom(functions: ReadonlySet<ProgramFunction>, program: Program): Set<ProgramFunction> {
  const reached = new Set(functions);
  for (const fn of reached) {
    if (reached.size > functions.size + MOST_CALLEES) break;
    for (const { callee } of program.callsOf(fn)) reached.add(callee);
  }
  return reached;
}
