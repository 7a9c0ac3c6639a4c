/** A group of the graph with all that the rules about cycles need: members, who is allowed, the path, the verdict. */
import type { Edge } from '../graph/cycles/edges.js';
import { type Group, type GroupKind, witnessOf } from '../graph/cycles/groups.js';
import type { Routine } from '../graph/units.js';
import type { Cycle } from '../model/program.js';
import type { Member, Step } from '../model/report.js';
import { type Judgement, judgeTermination } from '../shape/termination.js';
import { type Allowance, allowanceAt, annotationAt } from './allowance.js';
import { comparePlaces, isOn, placeIn, sourceOf, stepOf, type Subject } from './subject.js';

export interface JudgedCycle {
  kind: GroupKind;
  cycle: Cycle;
  /** In order of their places. */
  members: Map<Routine, Member>;
  /** The first member that is not allowed, else the first of the user's. */
  first: Routine;
  isAllowed: boolean;
  witness: Edge[];
  path: Step[];
  judgement: Judgement;
}

/** An anonymous callback goes by the named member round it, else by the definition that it stands in. */
function definerOf(routine: Routine, members: ReadonlySet<Routine>): Routine {
  let definer = routine;
  while (definer.summary.anonymous && definer.parent && members.has(definer.parent)) definer = definer.parent;
  return definer;
}

function allowanceOf(subject: Subject, routine: Routine, edges: Edge[], byDefault: boolean): Allowance {
  const { unit } = routine;
  const names: string[] = [];
  for (let outer: Routine | undefined = routine; outer?.parent; outer = outer.parent) names.push(outer.name);
  const own = allowanceAt(subject, unit, routine.start, names, byDefault);
  if (own.allowed || routine.kind !== 'constructor') return own;
  // A constructor also runs the fields, each of which can have an annotation.
  const ofCalls = edges.filter((edge) => edge.caller === routine).map((edge) => annotationAt(unit, edge.op.start));
  return ofCalls.every((annotation) => annotation?.allows) ? { allowed: true, annotation: ofCalls[0] } : own;
}

function memberOf(subject: Subject, routine: Routine, definer: Routine, { allowed, annotation }: Allowance): Member {
  const { unit, summary } = routine;
  const member: Member = { name: definer.name, ...placeIn(subject, unit, summary.at), allowed };
  if (allowed && annotation?.reason) member.reason = annotation.reason;
  const { definition } = definer.summary;
  if (sourceOf(subject, unit).isBlamed)
    member.definition = placeIn(subject, unit, { start: definition, end: definition });
  return member;
}

function judge(subject: Subject, group: Group, blamedElsewhere: ReadonlySet<Routine>): JudgedCycle | undefined {
  const { graph, settings } = subject;
  const routines = [...group.members];
  const isBlamed = (routine: Routine): boolean => sourceOf(subject, routine.unit).isBlamed;
  if (!routines.some(isBlamed)) return undefined;
  const edges = group.cycles.flat();
  const helpers = [...new Set(edges.map((edge) => edge.caller))].filter((routine) => !group.members.has(routine));
  const cycle: Cycle = { members: routines, helpers, calls: graph.program.resolve(edges) };
  const judgement = judgeTermination(cycle, graph.program);
  const byDefault =
    settings.allowRecursion === 'structural' ? judgement.verdict === 'structural' : settings.allowRecursion;

  const entries = routines.map((routine): [Routine, Member] => [
    routine,
    memberOf(subject, routine, definerOf(routine, group.members), allowanceOf(subject, routine, edges, byDefault)),
  ]);
  const members = new Map(entries.sort(([, a], [, b]) => comparePlaces(a, b)));
  const lacking = entries.find(([, member]) => !member.allowed);
  const [first] = lacking ?? entries.find(([routine]) => isBlamed(routine))!;
  const witness = witnessOf(group, first);
  const path = witness.map((edge) => {
    const step = stepOf(subject, edge, (routine) => members.get(routine)?.name ?? routine.name);
    if (!edge.guess && graph.program.isExclusive(edge.caller, edge.op, edge.callee)) step.exclusive = true;
    if (!members.has(edge.caller) && !blamedElsewhere.has(edge.caller)) step.passThrough = true;
    return step;
  });
  return { kind: group.kind, cycle, members, first, isAllowed: !lacking, witness, path, judgement };
}

export function judgeCycles(subject: Subject): JudgedCycle[] {
  const groups = subject.graph.groups(isOn(subject, 'deferred-recursion'));
  const members = new Set(groups.flatMap((group) => [...group.members].filter((routine) => routine.unit.isOwn)));
  return groups.flatMap((group) => judge(subject, group, members) ?? []);
}
