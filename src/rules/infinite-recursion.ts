/** `infinite-recursion`: an allowed cycle with no way out. */
import type { JudgedCycle } from './cycles.js';
import { inventoryOf } from './recursion.js';
import type { Draft } from './subject.js';

export function findInfiniteRecursion(cycles: JudgedCycle[]): Draft[] {
  return cycles
    .filter(({ kind, isAllowed, judgement }) => kind === 'recursion' && isAllowed && judgement.verdict === 'never')
    .map((judged) => {
      const { kind: _, ...finding } = inventoryOf(judged);
      return { rule: 'infinite-recursion', ...finding, help: ['add a case that returns without the call'] };
    });
}
