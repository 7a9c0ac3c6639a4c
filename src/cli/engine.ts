/** How the command runs V8. A plugin or a caller of the API shares its process, and leaves the engine alone. */
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const v8 = (): typeof import('node:v8') => require('node:v8');

/** Below this, a collection would cost more time than its memory is worth. */
const LARGE_HEAP = 128 * 2 ** 20;

let isTuned = false;

/**
 * A check is over in seconds, too soon for V8's inlining to earn back its compile time. The flag also voids Node's own
 * code cache, so it is set only once a module has had to be analysed. The heap only grows while the solver runs, and
 * V8 would answer that by collecting ever less often.
 */
export function tuneForShortRun(): void {
  if (isTuned) return;
  isTuned = true;
  v8().setFlagsFromString('--no-turbo-inlining');
  v8().setFlagsFromString('--heap-growing-percent=25');
}

/** So that the rules work in the memory that the solver has left, and not beside it. */
export function releaseGarbage(): void {
  // The first may only finish a collection that began while the solver was still in use.
  for (let tries = 0; tries < 2 && process.memoryUsage().heapUsed > LARGE_HEAP; tries++) {
    v8().setFlagsFromString('--expose-gc');
    (require('node:vm') as typeof import('node:vm')).runInNewContext('globalThis.gc?.()');
  }
}
