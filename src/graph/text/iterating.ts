/** What the name of a function that was not read says of the callback that it is handed. */
const WALKS = 'each|forEach|iterate|visit|walk|traverse|map';
const SEARCHES = 'filter|reduce|some|every|find|sort|all|any';

const STARTS_AS_WALK = new RegExp(`^(${WALKS})([A-Z]|$)`);
const MENTIONS_WALK = new RegExp(WALKS, 'i');
const MENTIONS_LIST = new RegExp(`${WALKS}|${SEARCHES}`, 'i');

/** `eachChild`: enough by itself to guess that the callback is run. */
export const isNamedAsWalk = (name: string): boolean => STARTS_AS_WALK.test(name);

/** `baseEach`, `flatMap`. */
export const mentionsWalk = (name: string): boolean => MENTIONS_WALK.test(name);

/** If the callback is run, it is given the elements of a list. */
export const mentionsList = (name: string): boolean => MENTIONS_LIST.test(name);
