/**
 * The way into the solver. It finds which functions each call may reach, by letting objects and functions flow through
 * variables and properties, with a context for each way that a function is called. docs/architecture.md has the words.
 */
import { Doors } from './doors.js';
import { guessCalls } from './guesses/all-guesses.js';
import { LIMITS } from './limits.js';
import type { LinkedModule } from './linked.js';
import { importOrder } from './linking/order.js';
import { readSolution } from './solution/reading.js';
import type { Solution } from './solution/solution.js';
import { createSolver, type Library } from './solver.js';

/** With `withDeferred`, cycles through the event loop are wanted too. */
export async function solve(
  modules: readonly LinkedModule[],
  library: Library,
  withDeferred: boolean,
): Promise<Solution> {
  const solver = createSolver(modules, library);
  const { flow } = solver;

  // 1. The user's code, with dependencies closed. Each module is solved to the end before any that imports it is looked
  // at, and an edge that a stage leaves is never taken back: so more code can add a cycle, and cannot open one.
  for (const group of importOrder(modules)) await solver.takeIn(group);

  // 2. The dependencies that a cycle may pass through, and no others. Reading one replaces the guesses about it.
  const doors = new Doors(flow, withDeferred);
  let suspects = doors.findSuspects();
  for (let depth = 0; depth < LIMITS.doorDepth && suspects.length > 0; depth++) {
    await solver.open(suspects);
    suspects = doors.findSuspects();
  }
  await solver.finish();

  // 3. Guesses for the calls that no value reached. Nothing flows along them, so they cannot make an error.
  const guesses = guessCalls(flow);

  // 4. Plain data, with the places where a limit may have cost something.
  return readSolution(flow, guesses, doors.calls);
}
