/** How the table of built-ins says what an API does. */
import { Kind } from '../flow/values.js';

export { Kind };

type Index = 0 | 1 | 2 | 3;

/**
 * `self` is the receiver, and `items` and `keys` are what it holds. `result` is what the callback returns.
 * `arg1` is the second argument, `items1` its elements, `values1` its properties, and `rest1` all from it on.
 * `flat` before any of these adds their elements, and `settled` awaits them. `promise` is the receiver's value.
 */
type Plain = 'self' | 'items' | 'keys' | 'result' | 'none' | `${'arg' | 'items' | 'values' | 'rest'}${Index}`;
export type Source = Plain | `${'flat' | 'settled'} ${Plain}`;

export type Special =
  | 'call'
  | 'apply'
  | 'bind'
  | 'partial'
  | 'Reflect.apply'
  | 'Reflect.construct'
  | 'Reflect.get'
  | 'Reflect.set'
  | 'assign'
  | 'create'
  | 'defineProperty'
  | 'defineProperties'
  | 'describe'
  | 'describeAll'
  | 'getPrototypeOf'
  | 'setPrototypeOf'
  | 'inherits'
  | 'entries'
  | 'fromEntries'
  | 'newObject'
  | 'newMap'
  | 'getEntry'
  | 'setEntry'
  | 'next'
  | 'newPromise'
  | 'newProxy'
  | 'newEvent'
  | 'listen'
  | 'emit'
  | 'dispatchEvent'
  | 'stringify'
  | 'errorToString'
  | 'render'
  | 'lazy'
  | 'defer'
  | 'newClient'
  | 'intercept'
  | 'request'
  | 'computed'
  | 'ref';

/** What is left out, the API does not do: `{}` only looks at its arguments. */
export interface Behaviour {
  /** The arguments that it calls before it returns. */
  runs?: Index[];
  /** It runs them on every call, or for every element, so a read in there that is too early will happen. */
  surely?: true;
  /** The arguments that it calls from the event loop. */
  defers?: Index[];
  /** The arguments of those calls, and their receiver. */
  passes?: Source[];
  on?: Source;
  /** What it adds to its receiver's elements. */
  stores?: Source[];
  /** What it turns into text. */
  converts?: Source;
  /** What it gives back, or with `makes`, what the new object holds. */
  returns?: Source[];
  makes?: Kind;
  /** Its objects hold nothing of the program's, so `format` or `decode` on one is no method of the user's. */
  isPlatformClass?: boolean;
  /** For what the fields above cannot say. */
  special?: Special;
}

export type Table = Record<string, Behaviour>;

/** Gives each of the names, set apart by spaces, the same behaviour under one owner. */
export function each(owner: string, names: string, behaviour: Behaviour): Table {
  return Object.fromEntries(names.split(' ').map((name) => [owner ? `${owner}.${name}` : name, behaviour]));
}
