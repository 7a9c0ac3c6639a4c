import type { Entry } from '../entry';

/** @recursion as deep as the folders, which `load` has limited */
export function find(folder: Entry, name: string): Entry | undefined {
  if (folder.name === name) return folder;
  for (const entry of folder.entries) {
    const found = find(entry, name);
    if (found) return found;
  }
  return undefined;
}
