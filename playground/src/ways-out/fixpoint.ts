import { set, type SetOf } from 'unplugin-no-recursion/fixpoint';
import { walk } from 'unplugin-no-recursion/schemes';
import type { Entry } from '../entry';
import { find } from './annotation';

/** The files that each entry reaches. Links may lead in a circle, where plain recursion would never end. */
export function reachableFiles(disk: Entry): Map<Entry, SetOf<string>> {
  const files = new Map<Entry, SetOf<string>>();

  function equationOf(entry: Entry): SetOf<string> {
    const target = entry.link === undefined ? undefined : find(disk, entry.link);
    const next = target ? [target] : entry.entries;
    return set.unions([set.of(entry.size > 0 ? [entry.name] : []), ...next.map((one) => files.get(one)!)]);
  }

  walk(disk, (entry) => entry.entries, {
    enter: (entry) =>
      void files.set(
        entry,
        set.lazy(() => equationOf(entry)),
      ),
  });
  return files;
}
