/** The program's calls with contexts folded away, for the analyses that read syntax. */
import { groupBy } from '../model/group-by.js';
import type { Cycle, Program, ProgramFunction, ProgramModule, ResolvedCall } from '../model/program.js';
import { Code, Flag, type Op } from '../summary/ops.js';
import type { Edge } from './cycles/edges.js';
import { LIMITS } from './limits.js';
import { type LinkedFunction, LinkedModule } from './linked.js';
import type { EdgeTable } from './solution/edge-table.js';

/** The program as one cycle meets it: a widely used function makes only the calls that it makes for the members. */
class ProgramAround implements Program {
  private reached: Uint8Array | undefined;
  private readonly calls = new Map<ProgramFunction, ResolvedCall[]>();

  constructor(
    private readonly whole: ResolvedCalls,
    private readonly table: EdgeTable,
    private readonly members: readonly ProgramFunction[],
  ) {}

  callsOf(caller: ProgramFunction): ResolvedCall[] {
    const { whole, table, calls } = this;
    const all = table.idsOf(caller as LinkedFunction);
    if (all.length <= LIMITS.widelyUsed) return whole.callsOf(caller);
    if (!calls.has(caller)) {
      const reached = (this.reached ??= table.reachedFrom(this.members as LinkedFunction[]));
      const ids = all.filter((id) => reached[id]);
      calls.set(caller, ids.length > 0 ? whole.resolve(table.edgesOf(ids)) : whole.callsOf(caller));
    }
    return calls.get(caller)!;
  }

  callsTo(callee: ProgramFunction): ResolvedCall[] {
    return this.whole.callsTo(callee);
  }

  importedBy(module: ProgramModule, specifier: string): ProgramModule | undefined {
    return this.whole.importedBy(module, specifier);
  }
}

export class ResolvedCalls implements Program {
  private readonly calls = new Map<ProgramFunction, ResolvedCall[]>();
  private readonly callees = new Map<LinkedFunction, Map<Op, LinkedFunction | 'several'>>();

  constructor(
    private readonly table: EdgeTable,
    private readonly overridden: ReadonlySet<LinkedFunction>,
  ) {}

  private edgesOf(caller: ProgramFunction): Edge[] {
    return this.table.edgesOf(this.table.idsOf(caller as LinkedFunction));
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

  isExclusive(caller: LinkedFunction, op: Op, callee: LinkedFunction): boolean {
    if (op.code === Code.Call) return (op.flags & Flag.Fixed) !== 0;
    let byPlace = this.callees.get(caller);
    if (!byPlace) {
      this.callees.set(caller, (byPlace = new Map()));
      for (const edge of this.edgesOf(caller)) {
        const known = byPlace.get(edge.op);
        if (known !== edge.callee && known !== 'several') byPlace.set(edge.op, known ? 'several' : edge.callee);
      }
    }
    return typeof byPlace.get(op) === 'object' && !this.overridden.has(callee);
  }

  callsTo(callee: ProgramFunction): ResolvedCall[] {
    const callers = [...this.table.callersOf(callee as LinkedFunction)];
    return callers.flatMap((caller) => this.callsOf(caller).filter((call) => call.callee === callee));
  }

  importedBy(module: ProgramModule, specifier: string): ProgramModule | undefined {
    const { summary, targets } = module as LinkedModule;
    const target = targets[summary.requests.findIndex((request) => request.specifier === specifier)];
    return target instanceof LinkedModule ? target : undefined;
  }

  around({ members }: Cycle): Program {
    return new ProgramAround(this, this.table, members);
  }

  callsOf(caller: ProgramFunction): ResolvedCall[] {
    let calls = this.calls.get(caller);
    if (!calls) this.calls.set(caller, (calls = this.resolve(this.edgesOf(caller))));
    return calls;
  }
}
