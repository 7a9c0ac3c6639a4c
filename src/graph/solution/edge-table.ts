/**
 * Every edge between contexts. The rules ask about few of them, so they are kept in columns, and a context's become
 * objects when they are first asked for.
 */
import type { Op } from '../../summary/ops.js';
import type { Edge } from '../cycles/edges.js';
import type { LinkedFunction } from '../linked.js';

/** How a call is made. Most edges share one of a few. */
export type Manner = Pick<
  Edge,
  'form' | 'via' | 'guess' | 'deferred' | 'isExact' | 'isWeak' | 'isOnlyMethod' | 'dependsOnObject'
>;

export interface Columns {
  /** By context. Its edges run from its `firstEdge` to that of the next. */
  functions: LinkedFunction[];
  environments: Int32Array;
  callbacks: Uint8Array;
  firstEdges: Int32Array;
  /** By edge. */
  targets: Int32Array;
  ops: Op[];
  /** Into `mannerList`. */
  manners: Int32Array;
  mannerList: Manner[];
}

const NO_FUNCTIONS: readonly LinkedFunction[] = [];

export function edgeAt({ functions, targets, ops, manners, mannerList }: Columns, from: number, index: number): Edge {
  const { form, via, guess, deferred, isExact, isWeak, isOnlyMethod, dependsOnObject } = mannerList[manners[index]!]!;
  return {
    from,
    to: targets[index]!,
    caller: functions[from]!,
    callee: functions[targets[index]!]!,
    op: ops[index]!,
    form,
    via,
    guess,
    deferred,
    isExact,
    isWeak,
    isOnlyMethod,
    dependsOnObject,
    role: 'own',
    handed: NO_FUNCTIONS,
    named: NO_FUNCTIONS,
  };
}

export interface SolvedContext {
  readonly id: number;
  readonly fn: LinkedFunction;
  /** The context that its closure was made in, or -1. */
  readonly environment: number;
  /** It was made for a call by a built-in. */
  readonly isCallback: boolean;
  readonly edges: readonly Edge[];
}

export class EdgeTable {
  private readonly byFunction = new Map<LinkedFunction, number[]>();
  private readonly opened = new Map<number, SolvedContext>();
  private callers: Map<LinkedFunction, Set<LinkedFunction>> | undefined;

  constructor(private readonly columns: Columns) {
    const { functions } = columns;
    for (let id = 0; id < functions.length; id++)
      if (!this.byFunction.get(functions[id]!)?.push(id)) this.byFunction.set(functions[id]!, [id]);
  }

  /** The numbers of the function's contexts. */
  idsOf(fn: LinkedFunction): readonly number[] {
    return this.byFunction.get(fn) ?? [];
  }

  functionOf(id: number): LinkedFunction {
    return this.columns.functions[id]!;
  }

  environmentOf(id: number): number {
    return this.columns.environments[id]!;
  }

  /** The contexts that its edges lead to. */
  targetsOf(id: number): Int32Array {
    const { targets, firstEdges } = this.columns;
    return targets.subarray(firstEdges[id], firstEdges[id + 1]);
  }

  /** Made anew each time. */
  edgesOf(ids: readonly number[]): Edge[] {
    const { columns } = this;
    const edges: Edge[] = [];
    for (const id of ids)
      for (let index = columns.firstEdges[id]!; index < columns.firstEdges[id + 1]!; index++)
        edges.push(edgeAt(columns, id, index));
    return edges;
  }

  context(id: number): SolvedContext {
    let context = this.opened.get(id);
    if (context) return context;
    const [fn, environment] = [this.functionOf(id), this.environmentOf(id)];
    context = { id, fn, environment, isCallback: this.columns.callbacks[id] === 1, edges: this.edgesOf([id]) };
    this.opened.set(id, context);
    return context;
  }

  calleesOf(caller: LinkedFunction): Set<LinkedFunction> {
    const callees = new Set<LinkedFunction>();
    for (const id of this.idsOf(caller)) for (const target of this.targetsOf(id)) callees.add(this.functionOf(target));
    return callees;
  }

  callersOf(callee: LinkedFunction): Iterable<LinkedFunction> {
    if (!this.callers) {
      const callers = (this.callers = new Map<LinkedFunction, Set<LinkedFunction>>());
      for (const caller of this.byFunction.keys())
        for (const each of this.calleesOf(caller))
          if (!callers.get(each)?.add(caller)) callers.set(each, new Set([caller]));
    }
    return this.callers.get(callee) ?? [];
  }

  /** By context, 1 where one of the functions leads to it. */
  reachedFrom(starts: readonly LinkedFunction[]): Uint8Array {
    const { functions, firstEdges, targets } = this.columns;
    const reached = new Uint8Array(functions.length);
    const pending = starts.flatMap((fn) => this.idsOf(fn));
    for (const id of pending) reached[id] = 1;
    for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
      for (let index = firstEdges[id]!; index < firstEdges[id + 1]!; index++) {
        if (reached[targets[index]!] === 0) pending.push(targets[index]!);
        reached[targets[index]!] = 1;
      }
    }
    return reached;
  }
}
