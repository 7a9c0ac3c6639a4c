import { fold } from 'unplugin-no-recursion/schemes';
import type { Entry } from '../entry';

/** `fold` keeps a stack of its own, so this is no recursion and works at any depth. */
export function sizeOf(root: Entry): number {
  return fold(
    root,
    (entry) => entry.entries,
    (entry, sizes: number[]) => sizes.reduce((sum, size) => sum + size, entry.size),
  );
}
