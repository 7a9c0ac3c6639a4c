/** The order in which modules are solved: each after all that it imports. */
import { groupBy } from '../../model/group-by.js';
import { type Arc, componentsOf } from '../components.js';
import { LinkedModule } from '../linked.js';

/**
 * Gives the modules in groups that import each other. A group's place follows from its height above the modules that
 * import nothing, and then from its first id, so any two stand in the same order whatever else is read.
 */
export function importOrder(modules: readonly LinkedModule[]): LinkedModule[][] {
  const sorted = modules.toSorted((a, b) => (a.id < b.id ? -1 : 1));
  const numbers = new Map(sorted.map((module, index) => [module, index]));
  const arcs: Arc[] = [];
  for (const [from, { targets, summary }] of sorted.entries()) {
    for (const [request, target] of targets.entries()) {
      const to = target instanceof LinkedModule ? numbers.get(target) : undefined;
      if (to !== undefined && summary.requests[request]!.kind !== 'type') arcs.push({ from, to });
    }
  }
  const component = componentsOf(
    Int32Array.from(arcs, ({ from }) => from),
    Int32Array.from(arcs, ({ to }) => to),
    sorted.length,
  );
  const heights = new Int32Array(sorted.length);
  for (const { from, to } of arcs.sort((a, b) => component[a.from]! - component[b.from]!)) {
    const [above, below] = [component[from]!, component[to]!];
    if (above !== below) heights[above] = Math.max(heights[above]!, heights[below]! + 1);
  }
  return [...groupBy(sorted, (module) => component[numbers.get(module)!]!)]
    .sort(([a], [b]) => heights[a]! - heights[b]!)
    .map(([, group]) => group);
}
