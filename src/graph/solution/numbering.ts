/**
 * A solution with numbers for its functions and operations, and no place in any text. It can be stored, and it fits any
 * modules that differ from its own only in ways that the solver cannot see.
 */
import type { Op } from '../../summary/ops.js';
import type { Edge } from '../cycles/edges.js';
import type { LinkedFunction, LinkedModule } from '../linked.js';
import type { Columns } from './edge-table.js';
import type { Solution } from './solution.js';

type Parts = 'caller' | 'callee' | 'op' | 'handed' | 'named';

export interface NumberedSolution extends Pick<Solution, 'resolvedCalls'> {
  /** Their ids. Functions and operations are counted through them in this order. */
  modules: string[];
  columns: Omit<Columns, 'functions' | 'ops'> & Record<'functions' | 'ops', Int32Array>;
  suspects: (Omit<Edge, Parts> &
    Record<'caller' | 'callee' | 'op', number> &
    Record<'handed' | 'named', Int32Array | undefined>)[];
  nearCycles: Int32Array;
  standIns: Int32Array;
  overridden: Int32Array;
  shortfalls: { fn: number; op: number; message: string }[];
}

/** Numbers things by their order in a list. */
class Register<Item> {
  private numbers: Map<Item, number> | undefined;

  constructor(readonly items: readonly Item[]) {}

  numberOf(item: Item): number {
    if (!this.numbers) {
      this.numbers = new Map();
      for (let at = 0; at < this.items.length; at++) this.numbers.set(this.items[at]!, at);
    }
    return this.numbers.get(item)!;
  }

  numbersOf(items: readonly Item[]): Int32Array {
    const numbers = new Int32Array(items.length);
    for (let at = 0; at < items.length; at++) numbers[at] = this.numberOf(items[at]!);
    return numbers;
  }

  itemsAt(numbers: Int32Array | undefined): Item[] {
    const items = new Array<Item>(numbers?.length ?? 0);
    for (let at = 0; at < items.length; at++) items[at] = this.items[numbers![at]!]!;
    return items;
  }
}

function registersOf(modules: readonly LinkedModule[]): [Register<LinkedFunction>, Register<Op>] {
  const functions = modules.flatMap((module) => module.functions);
  const ops: Op[] = [];
  for (const { summary } of functions) for (let at = 0; at < summary.ops.length; at++) ops.push(summary.ops[at]!);
  return [new Register(functions), new Register(ops)];
}

export function numberSolution(solution: Solution): NumberedSolution {
  const { columns } = solution;
  const [functions, ops] = registersOf(solution.modules);
  const ifAny = (list: readonly LinkedFunction[]): Int32Array | undefined =>
    list.length > 0 ? functions.numbersOf(list) : undefined;
  return {
    modules: solution.modules.map(({ id }) => id),
    columns: {
      ...columns,
      functions: functions.numbersOf(columns.functions),
      ops: ops.numbersOf(columns.ops),
    },
    suspects: solution.suspects.map((edge) => ({
      ...edge,
      caller: functions.numberOf(edge.caller),
      callee: functions.numberOf(edge.callee),
      op: ops.numberOf(edge.op),
      handed: ifAny(edge.handed),
      named: ifAny(edge.named),
    })),
    nearCycles: ops.numbersOf([...solution.nearCycles]),
    standIns: ops.numbersOf([...solution.standIns]),
    resolvedCalls: solution.resolvedCalls,
    overridden: functions.numbersOf([...solution.overridden]),
    shortfalls: solution.shortfalls.map(({ fn, op, message }) => ({
      fn: functions.numberOf(fn),
      op: ops.numberOf(op),
      message,
    })),
  };
}

export function placeSolution(numbered: NumberedSolution, byId: ReadonlyMap<string, LinkedModule>): Solution {
  const { columns } = numbered;
  const modules = numbered.modules.map((id) => byId.get(id)!);
  const [functions, ops] = registersOf(modules);
  return {
    modules,
    columns: {
      ...columns,
      functions: functions.itemsAt(columns.functions),
      ops: ops.itemsAt(columns.ops),
    },
    suspects: numbered.suspects.map((edge) => ({
      ...edge,
      caller: functions.items[edge.caller]!,
      callee: functions.items[edge.callee]!,
      op: ops.items[edge.op]!,
      handed: functions.itemsAt(edge.handed),
      named: functions.itemsAt(edge.named),
    })),
    nearCycles: new Set(ops.itemsAt(numbered.nearCycles)),
    standIns: new Set(ops.itemsAt(numbered.standIns)),
    resolvedCalls: numbered.resolvedCalls,
    overridden: new Set(functions.itemsAt(numbered.overridden)),
    shortfalls: numbered.shortfalls.map(({ fn, op, message }) => ({
      fn: functions.items[fn]!,
      op: ops.items[op]!,
      message,
    })),
  };
}
