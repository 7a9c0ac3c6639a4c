/**
 * By Node's convention, a callback that takes an error first is told once, from the event loop, that some work is done.
 * A package that keeps such callbacks runs them from the same code that starts new work, which would look like a cycle.
 */
import { UNREAD } from '../linked.js';
import type { Edge } from './edges.js';

const TAKES_ERROR_FIRST = /^(async\s*)?(function\s*[\w$]*\s*)?\(?\s*(err|error|\w+Err(or)?)\b/;

export function isCompletion({ caller, callee, guess }: Edge): boolean {
  const isByPackage = !caller.module.isOwn || guess.endsWith(UNREAD);
  if (!isByPackage || !callee.module.isOwn || callee.kind === 'method') return false;
  return TAKES_ERROR_FIRST.test(callee.module.code.slice(callee.start, callee.start + 80));
}
