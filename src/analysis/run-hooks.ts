import type { Cycle, Program } from '../model/program.js';

export interface RunHooks {
  /** Called as modules are read, with their number so far. */
  onProgress?(modules: number): void;
  /** Called when the solver is done, and most of what is in memory has become garbage. */
  onSolved?(): void;
  /** Gets the cycles that grow the stack, allowed or not. A stored report has none to give, so it is not used. */
  onCycles?(cycles: Cycle[], program: Program): void;
}
