/** Decides what to probe, and numbers it. */
import { fromRoot } from '../files/paths.js';
import type { Cycle, Program, ProgramFunction, ProgramModule, ResolvedCall, Span } from '../model/program.js';
import { createLineFinder } from '../rewrite/layout.js';
import { refusalOf } from '../rewrite/result.js';
import { pureBodiesOf } from '../shape/repeats/effects.js';
import { instrument } from './instrument.js';
import type { Plan } from './protocol.js';

export interface Subject {
  name: string;
  /** `file:line` */
  place: string;
  /** Without effects, so that a repeated call is waste. */
  compared: boolean;
  /** Why it has no probe. */
  unprobed?: string;
}

export interface Tracing {
  plan: Plan;
  /** In the order of the tallies. */
  subjects: Subject[];
  /** `file:line:column` of each site, with the call as written. */
  sites: { place: string; text: string }[];
}

function probeModule(
  tracing: Tracing,
  module: ProgramModule,
  file: string,
  functions: (ProgramFunction & { compared: boolean })[],
  calls: ResolvedCall[],
): void {
  const { plan, subjects, sites } = tracing;
  const lineOf = createLineFinder(module.code);
  const targets = functions.map(({ name, start, end, compared }) => {
    const subject = { name, compared, place: `${file}:${lineOf(start).line}`, unprobed: 'it has no body of its own' };
    return { start, end, compared, index: subjects.push(subject) - 1 };
  });
  const numbered = calls.map(({ start, end }: Span) => {
    const { line, column } = lineOf(start);
    return {
      start,
      end,
      index: sites.push({ place: `${file}:${line}:${column}`, text: module.code.slice(start, end) }) - 1,
    };
  });
  const reason = refusalOf(() => {
    const { code, probed } = instrument(module, targets, numbered);
    plan.modules[module.id] = { original: module.code, probed: code };
    for (const index of probed) delete subjects[index]!.unprobed;
  });
  if (reason) for (const { index } of targets) subjects[index]!.unprobed = `${file} is left alone: ${reason}`;
}

function pureMembersOf({ members, helpers, calls }: Cycle, program: Program): ProgramFunction[] {
  // Each member can run all the others, so they are pure together or not at all.
  return pureBodiesOf(calls, new Set([...members, ...helpers]), program) ? members : [];
}

export function planTracing(cycles: Cycle[], program: Program, root: string): Tracing {
  const members = [...new Set(cycles.flatMap((cycle) => cycle.members))];
  const compared = new Set(cycles.flatMap((cycle) => pureMembersOf(cycle, program)));
  const calls = cycles
    .flatMap((cycle) => cycle.calls)
    .filter(({ form, callee }) => (form === 'call' || form === 'indirect') && compared.has(callee));
  const tracing: Tracing = { plan: { functions: members.length, modules: {} }, subjects: [], sites: [] };
  for (const module of new Set(members.map((fn) => fn.module))) {
    const own = members.filter((fn) => fn.module === module).map((fn) => ({ ...fn, compared: compared.has(fn) }));
    const made = calls.filter(({ caller }) => caller.module === module);
    probeModule(tracing, module, fromRoot(root, module.id), own, made);
  }
  return tracing;
}
