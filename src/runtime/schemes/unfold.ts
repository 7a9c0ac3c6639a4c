/* oxlint-disable typescript/no-explicit-any -- see `Folded` */
import type { Children, Limits } from './descent.js';
import { fold, type Folded } from './fold.js';

/** One level of a tree: any fields, and in `children` the seeds of the next level. */
type Layer<Seed> = object & { children?: Children<Seed>; [field: string]: any };

/** The tree that grows from layers of type `Level`. */
export type Unfolded<Level> = Level extends unknown ? Omit<Level, 'children'> & Grown<Level> : never;

interface Grown<Level> {
  children: Unfolded<Level>[];
}

/** Folds the tree that `unfold` would grow, without building it: divide and conquer. */
export function refold<Seed, Level extends Layer<Seed>, Result = any, Returned extends Result = Result>(
  seed: Seed,
  expand: (seed: Seed) => Level,
  step: (layer: Level, results: Result[]) => Returned,
  limits?: Limits,
): Folded<Result, Returned> {
  const open: Level[] = [];
  const childrenOf = (current: Seed): Children<Seed> => {
    const layer = expand(current);
    open.push(layer);
    return layer.children;
  };
  return fold(seed, childrenOf, (_, results: Result[]) => step(open.pop()!, results), limits);
}

/**
 * Grows a tree from a seed. Each node is a copy of what `expand` returns, with the seeds in `children` grown in turn.
 *
 * @example
 * unfold(3, (n) => ({ label: `level ${n}`, children: n > 0 ? [n - 1, n - 1] : [] }));
 */
export function unfold<Seed, Level extends Layer<Seed>>(
  seed: Seed,
  expand: (seed: Seed) => Level,
  limits?: Limits,
): Unfolded<Level> {
  return refold(seed, expand, (layer, children: unknown[]) => ({ ...layer, children }), limits) as Unfolded<Level>;
}
