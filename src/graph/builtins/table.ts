/** What the APIs of ECMAScript, the DOM, Node and the component libraries do with the functions they are handed. */
import type { Behaviour } from './behaviour.js';
import { COLLECTIONS } from './rows/collections.js';
import { FRAMEWORKS } from './rows/frameworks.js';
import { LANGUAGE } from './rows/language.js';
import { PLATFORM } from './rows/platform.js';
import { UTILITIES } from './rows/utilities.js';

export const BUILTINS: ReadonlyMap<string, Behaviour> = new Map(
  Object.entries({ ...COLLECTIONS, ...LANGUAGE, ...PLATFORM, ...FRAMEWORKS, ...UTILITIES }),
);

/** `map`, `Array.from`, `useMemo`. */
const shortName = (path: string): string => path.replace(/^.*(\.prototype\.|:\.)/, '');

const SURELY = new Set([...BUILTINS].filter(([, row]) => row.surely).map(([path]) => shortName(path)));

/** Whether the built-in that a call goes by, under its short name, is sure to make that call. */
export const runsSurely = (name: string): boolean => SURELY.has(name);
