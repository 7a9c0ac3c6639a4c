/** A seeded source of choices, so that a failure can be run again. */
export function createRandom(seed) {
  let state = seed;
  const below = (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor(((Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32) * limit);
  };
  return {
    below,
    pick: (choices) => choices[below(choices.length)],
    some: (most, make) => Array.from({ length: below(most + 1) }, (_, index) => make(index)),
    shuffle: (items) =>
      items
        .map((item) => [below(1e9), item])
        .toSorted(([a], [b]) => a - b)
        .map(([, item]) => item),
  };
}
