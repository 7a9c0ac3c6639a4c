/** The solved program, and the questions that the rules ask of it. */
import { cyclesAmong } from './components.js';
import { isOnlyChain } from './cycles/chains.js';
import { isCompletion } from './cycles/completions.js';
import type { Edge } from './cycles/edges.js';
import { type Group, type GroupKind, joinGroups } from './cycles/groups.js';
import { guessedCycles } from './cycles/guessed.js';
import { membersOf } from './cycles/members.js';
import { lacksItsName } from './cycles/spelled.js';
import type { LinkedFunction } from './linked.js';
import { Exports } from './linking/exports.js';
import { ResolvedCalls } from './resolved-calls.js';
import { EdgeTable, type SolvedContext } from './solution/edge-table.js';
import type { Solution } from './solution/solution.js';

function groupsOf(kind: GroupKind, cycles: Edge[][], known: Group[]): Group[] {
  const reported = new Set(known.flatMap((group) => [...group.members]));
  const isNew = (fn: LinkedFunction): boolean => fn.module.isOwn && !reported.has(fn);
  const parts = cycles
    .filter((cycle) => cycle.some((edge) => isNew(edge.caller)) && !isOnlyChain(cycle))
    .map((cycle) => ({ kind, members: membersOf(cycle), cycles: [cycle] }));
  const groups = joinGroups(parts.filter(({ members }) => [...members].some(isNew)));
  for (const { members } of groups)
    for (const member of members) if (reported.has(member) && member.module.isOwn) members.delete(member);
  return groups;
}

export class CallGraph {
  readonly exports = new Exports();
  readonly program: ResolvedCalls;
  readonly table: EdgeTable;
  /** The edges on any cycle at all, however it closes. */
  private readonly edges: Edge[];

  constructor(readonly solution: Solution) {
    this.table = new EdgeTable(solution.columns);
    this.program = new ResolvedCalls(this.table, solution.overridden);
    this.edges = cyclesAmong(solution.suspects.filter((edge) => !lacksItsName(edge)))
      .flat()
      .map((edge) => (isCompletion(edge) ? { ...edge, deferred: true } : edge));
  }

  contextsOf(fn: LinkedFunction): readonly SolvedContext[] {
    return this.table.idsOf(fn).map((id) => this.table.context(id));
  }

  /** A possible or deferred group names only the functions that no surer one does. */
  groups(withDeferred: boolean, isCut: (edge: Edge) => boolean): Group[] {
    const edges = this.edges.filter((edge) => !isCut(edge));
    const immediate = edges.filter((edge) => !edge.deferred);
    const sure = groupsOf('recursion', cyclesAmong(immediate.filter((edge) => !edge.guess)), []);
    const possible = groupsOf('possible-recursion', guessedCycles(immediate), sure);
    if (!withDeferred) return [...sure, ...possible];
    const later = cyclesAmong(edges.filter((edge) => !edge.guess)).filter((cycle) =>
      cycle.some((edge) => edge.deferred),
    );
    return [...sure, ...possible, ...groupsOf('deferred-recursion', later, sure)];
  }

  edgesOnCycles(): readonly Edge[] {
    return this.edges;
  }
}
