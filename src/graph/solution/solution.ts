/** All that is kept of a solve. It holds nothing of the solver, whose memory is free by the time the rules run. */
import type { Op } from '../../summary/ops.js';
import type { Edge } from '../cycles/edges.js';
import type { LinkedFunction, LinkedModule } from '../linked.js';
import type { Columns } from './edge-table.js';

/** A place where a limit made the solver give something up. */
export interface Shortfall {
  fn: LinkedFunction;
  op: Op;
  /** As a sentence. */
  message: string;
}

export interface Solution {
  /** Those that were started: the user's, and what was followed of the others. */
  modules: LinkedModule[];
  columns: Columns;
  /** The edges that are on a cycle, among contexts or among those merged by type. */
  suspects: Edge[];
  /** The places from which only contexts, or nothing at all, keep a cycle from closing. */
  nearCycles: Set<Op>;
  /** The places where a check that leaves a package closed would guess that it runs what it is handed. */
  standIns: Set<Op>;
  /** How many written calls reach a function or a built-in. */
  resolvedCalls: number;
  /** Methods that a subclass, or an assignment to an instance, replaces. */
  overridden: Set<LinkedFunction>;
  shortfalls: Shortfall[];
}
