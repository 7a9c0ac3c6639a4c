/**
 * By Node's convention, a callback that takes an error first is told once, from the event loop, that some work is done.
 * A package that keeps such callbacks runs them from the same code that starts new work, which would look like a cycle.
 */
import { Code } from '../../summary/ops.js';
import { Origin, type Origins } from '../text/origins.js';
import type { Edge } from './edges.js';

const TAKES_ERROR_FIRST = /^(async\s*)?(function\s*[\w$]*\s*)?\(?\s*(err|error|\w+Err(or)?)\b/;

export function isCompletion({ caller, callee, op }: Edge, origins: Origins): boolean {
  if (caller.module.isOwn || !callee.module.isOwn) return false;
  const isKept = op.code === Code.Invoke || (origins.of(caller, op.from) & (Origin.Fetched | Origin.Kept)) !== 0;
  return (
    isKept &&
    callee.kind !== 'method' &&
    TAKES_ERROR_FIRST.test(callee.module.code.slice(callee.start, callee.start + 80))
  );
}
