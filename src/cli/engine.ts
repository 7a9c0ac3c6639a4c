import { createRequire } from 'node:module';

let isTuned = false;

/**
 * A check is over in seconds, too soon for V8's inlining to earn back its compile time. The flag also voids Node's own
 * code cache, so it is set only once a module has had to be analysed, and only in the command's own process.
 */
export function tuneForShortRun(): void {
  if (isTuned) return;
  isTuned = true;
  (createRequire(import.meta.url)('node:v8') as typeof import('node:v8')).setFlagsFromString('--no-turbo-inlining');
}
