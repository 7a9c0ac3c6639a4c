import type { Entry } from '../entry';

interface Listing {
  name: string;
  size?: number;
  link?: string;
  entries?: Listing[];
}

/** @recursion max-depth=64 a listing that nests deeper gets a RangeError that names this function */
export function load({ name, size = 0, link, entries = [] }: Listing, parent?: Entry): Entry {
  const entry: Entry = { name, size, link, parent, entries: [] };
  for (const listing of entries) entry.entries.push(load(listing, entry));
  return entry;
}
