const SHORT = 4;

/**
 * The list with one more item. A short one is copied, as `push` would make room for sixteen more, which adds up where
 * there are very many lists. So an empty list may be shared.
 */
export function appended<Item>(list: readonly Item[] | undefined, item: Item): readonly Item[] {
  if (list === undefined || list.length === 0) return [item];
  if (list.length >= SHORT) {
    (list as Item[]).push(item);
    return list;
  }
  return list.length === 1
    ? [list[0]!, item]
    : list.length === 2
      ? [list[0]!, list[1]!, item]
      : [list[0]!, list[1]!, list[2]!, item];
}
