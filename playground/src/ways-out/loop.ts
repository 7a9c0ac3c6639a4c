import type { Entry } from '../entry';

/** `no-recursion --fix` makes such a loop of a tail call: `entry ? pathOf(entry.parent, …) : rest`. */
export function pathOf(entry: Entry | undefined, rest = ''): string {
  while (entry) [entry, rest] = [entry.parent, `/${entry.name}${rest}`];
  return rest;
}
