/** What the name of a function that was not read says of the callback that it is handed. */
const WALKS = ['each', 'foreach', 'iterate', 'visit', 'walk', 'traverse', 'map'];
const SEARCHES = ['filter', 'reduce', 'some', 'every', 'find', 'sort', 'all', 'any'];

/** One of them starts a word of the name: `baseEach` and `walker`, but not `call` or `loadFromAPI`. */
function mentioning(words: string[]): RegExp {
  const capitalised = words.map((word) => word[0]!.toUpperCase() + word.slice(1));
  return new RegExp(`(?<![a-zA-Z])(${words.join('|')})|${capitalised.join('|')}`);
}

const STARTS_AS_WALK = new RegExp(`^(forEach|${WALKS.join('|')})([A-Z]|$)`);
const MENTIONS_WALK = mentioning(WALKS);
const MENTIONS_LIST = mentioning([...WALKS, ...SEARCHES]);

/** `eachChild`: enough by itself to guess that the callback is run. */
export const isNamedAsWalk = (name: string): boolean => STARTS_AS_WALK.test(name);

export const mentionsWalk = (name: string): boolean => MENTIONS_WALK.test(name);

/** If the callback is run, it is given the elements of a list. */
export const mentionsList = (name: string): boolean => MENTIONS_LIST.test(name);
