/** The solved program, and the questions that the rules ask of it. */
import type { Program, ProgramFunction, ResolvedCall } from '../model/program.js';
import { Code, Flag, type Op } from '../summary/ops.js';
import { guessedEdges } from './cycles/guessed-edges.js';
import { edgesByType } from './cycles/by-type.js';
import { groupBy } from '../model/group-by.js';
import { cyclesAmong } from './cycles/components.js';
import { callsPredecessor, type Edge, edgeOf, linksOf } from './cycles/edges.js';
import { type Group, type GroupKind, joinGroups } from './cycles/groups.js';
import { guessedCycles } from './cycles/guessed.js';
import { membersOf } from './cycles/members.js';
import { isDoubtfulProxyCall } from './cycles/proxies.js';
import { Origins } from './cycles/origins.js';
import type { Instance } from './flow/instances.js';
import { type Machine, Reached } from './flow/machine.js';
import type { Routine } from './units.js';

export class CallGraph implements Program {
  readonly origins = new Origins();
  readonly contexts: Map<Routine, Instance[]>;
  /** Only those that could be on a cycle: the ones that are if contexts are ignored. */
  private readonly edges: Edge[];
  private guessed = new Map<Routine, Edge[]>();
  private readonly calls = new Map<ProgramFunction, ResolvedCall[]>();

  constructor(readonly machine: Machine) {
    this.contexts = groupBy(machine.instances, (instance) => instance.routine);
    const edges = this.candidates().filter(
      (edge) => !(edge.link && callsPredecessor(edge.link)) && !isDoubtfulProxyCall(machine, edge, this.origins),
    );
    this.edges = edges.concat(edgesByType(machine, edges, this.origins));
  }

  private candidates(): Edge[] {
    const { machine, contexts } = this;
    const numberOf = (routine: Routine): number => contexts.get(routine)![0]!.id;
    const guessed = guessedEdges(machine, contexts);
    this.guessed = groupBy(guessed, (edge) => edge.caller);
    const arcs = guessed.map(({ caller, callee }) => ({ from: numberOf(caller), to: numberOf(callee) }));
    for (const [routine, instances] of contexts) {
      const callees = new Set<Routine>();
      for (const { links } of instances) for (const { target } of links) if (target) callees.add(target.routine);
      for (const callee of callees) arcs.push({ from: numberOf(routine), to: numberOf(callee) });
    }
    const componentOf = new Map<Routine, unknown>();
    for (const cycle of cyclesAmong(arcs))
      for (const { from } of cycle) componentOf.set(machine.instances[from]!.routine, cycle);
    const edges = guessed.filter(
      ({ caller, callee }) => componentOf.has(caller) && componentOf.get(caller) === componentOf.get(callee),
    );
    for (const [routine, component] of componentOf) {
      for (const instance of contexts.get(routine)!) {
        for (const link of linksOf(instance))
          if (componentOf.get(link.closure.routine!) === component) edges.push(edgeOf(link));
      }
    }
    return edges;
  }

  private groupsOf(kind: GroupKind, cycles: Edge[][], known: Group[]): Group[] {
    const reported = new Set(known.flatMap((group) => [...group.members]));
    const isNew = (routine: Routine): boolean => routine.unit.isOwn && !reported.has(routine);
    const parts = cycles
      .filter((cycle) => cycle.some((edge) => isNew(edge.caller)))
      .map((cycle) => ({ kind, members: membersOf(this.machine, this.origins, cycle), cycles: [cycle] }));
    const groups = joinGroups(parts.filter(({ members }) => [...members].some(isNew)));
    for (const { members } of groups)
      for (const member of members) if (reported.has(member) && member.unit.isOwn) members.delete(member);
    return groups;
  }

  /** A possible or deferred group names only the functions that no surer one does. */
  groups(withDeferred: boolean): Group[] {
    const immediate = this.edges.filter((edge) => !edge.deferred);
    const sure = this.groupsOf('recursion', cyclesAmong(immediate.filter((edge) => !edge.guess)), []);
    const possible = this.groupsOf('possible-recursion', guessedCycles(immediate), sure);
    if (!withDeferred) return [...sure, ...possible];
    const later = cyclesAmong(this.edges.filter((edge) => !edge.guess)).filter((cycle) =>
      cycle.some((edge) => edge.deferred),
    );
    return [...sure, ...possible, ...this.groupsOf('deferred-recursion', later, sure)];
  }

  /** The calls on any cycle at all, however it closes. */
  edgesOnCycles(): Edge[] {
    return cyclesAmong(this.edges).flat();
  }

  /** One for each place and callee, whatever the context. */
  resolve(edges: Edge[]): ResolvedCall[] {
    const calls: ResolvedCall[] = [];
    for (const [op, atPlace] of groupBy(edges, (edge) => edge.op)) {
      for (const [callee, same] of groupBy(atPlace, (edge) => edge.callee)) {
        const { caller, form, via, guess, deferred } = same.find((edge) => !edge.guess && !edge.deferred) ?? same[0]!;
        const builtin = form === 'callback' ? via : undefined;
        const exclusive = !guess && this.isExclusive(caller, op, callee);
        calls.push({
          start: op.start,
          end: op.end,
          form,
          builtin,
          caller,
          callee,
          guessed: guess !== '',
          deferred,
          exclusive,
        });
      }
    }
    return calls.sort((a, b) => a.start - b.start || a.callee.start - b.callee.start);
  }

  private readonly callees = new Map<Routine, Map<Op, Set<Routine>>>();
  private overridden: Set<Routine> | undefined;

  /** Methods that a subclass, or an assignment to an instance, replaces. */
  private findOverridden(): Set<Routine> {
    const { machine } = this;
    const overridden = new Set<Routine>();
    for (const thing of machine.things) {
      if (!thing.prototypes || !thing.writes || thing.prototypes.every((parent) => !machine.thingOf(parent).writes))
        continue;
      const names = new Set(thing.writes.map((write) => write.name));
      for (const ancestor of [...machine.heap.chainOf(thing)].slice(1)) {
        for (const name of names) {
          for (const value of ancestor.views?.get(name)?.values ?? []) overridden.add(machine.thingOf(value).routine!);
        }
      }
    }
    return overridden;
  }

  isExclusive(caller: Routine, op: Op, callee: Routine): boolean {
    if (op.code === Code.Call) return (op.flags & Flag.Fixed) !== 0;
    let byPlace = this.callees.get(caller);
    if (!byPlace) {
      this.callees.set(caller, (byPlace = new Map()));
      for (const { call, closure } of this.contexts.get(caller)!.flatMap((instance) => instance.links)) {
        byPlace.set(call.op, (byPlace.get(call.op) ?? new Set()).add(closure.routine!));
      }
    }
    return byPlace.get(op)?.size === 1 && !(this.overridden ??= this.findOverridden()).has(callee);
  }

  callsOf(caller: ProgramFunction): ResolvedCall[] {
    let calls = this.calls.get(caller);
    if (!calls) {
      const links = (this.contexts.get(caller as Routine) ?? []).flatMap((instance) => linksOf(instance));
      this.calls.set(
        caller,
        (calls = this.resolve([...links.map(edgeOf), ...(this.guessed.get(caller as Routine) ?? [])])),
      );
    }
    return calls;
  }

  /** Of the calls written in the function, how many there are and how many reach nothing known. */
  countCalls(routine: Routine): [calls: number, unresolved: number] {
    return [
      routine.summary.calls,
      routine.reached.filter((reached) => !(reached & (Reached.Function | Reached.Builtin))).length,
    ];
  }
}
