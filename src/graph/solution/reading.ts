/** Reads the solution off the solver's state. */
import { isWrittenCall } from '../../summary/ops.js';
import type { DoorCalls } from '../flow/boundary.js';
import type { Account } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { functionOf } from '../flow/objects.js';
import { Reached } from '../flow/reached.js';
import type { Guessed } from '../guesses/all-guesses.js';
import type { LinkedFunction } from '../linked.js';
import { findCandidates } from './candidates.js';
import { writeColumns } from './columns.js';
import { findLooseEnds } from './loose-ends.js';
import { findShortfalls } from './shortfalls.js';
import type { Solution } from './solution.js';
import { findSuspects } from './suspects.js';

function findOverridden({ objects, network, heap }: Flow): Set<LinkedFunction> {
  const overridden = new Set<LinkedFunction>();
  for (const object of objects.all) {
    const { prototypes, writes } = object;
    if (!prototypes || !writes || prototypes.every((parent) => !objects.of(parent).writes)) continue;
    for (const prototype of [...heap.chainOf(object)].slice(1)) {
      for (const { name } of writes) {
        for (const value of network.valuesOf(heap.existingView(prototype, name))) {
          const fn = functionOf(objects.of(value));
          if (fn) overridden.add(fn);
        }
      }
    }
  }
  return overridden;
}

function countResolved(accounts: readonly Account[]): number {
  let count = 0;
  for (const { fn, reached } of accounts)
    for (const op of fn.summary.ops)
      if (isWrittenCall(op) && reached[op.index]! & (Reached.Function | Reached.Builtin)) count++;
  return count;
}

export function readSolution(flow: Flow, { guesses, evidence }: Guessed, { suspected, unopened }: DoorCalls): Solution {
  const { all, accounts, topLevels } = flow.contexts;
  const { limited, unsettled, standIns } = findLooseEnds(all);
  const [columns, links] = writeColumns(all, guesses, unsettled);
  const { suspects, nearCycles } = findSuspects(evidence, findCandidates(all, columns, links), unopened);
  return {
    modules: [...topLevels.keys()],
    columns,
    suspects,
    nearCycles,
    standIns,
    resolvedCalls: countResolved(accounts),
    overridden: findOverridden(flow),
    shortfalls: findShortfalls(flow, limited, suspected, unopened),
  };
}
