/** The two kinds of number that the solver works with. */

/**
 * An object's number, doubled, plus one if it is weak. A value is weak when it may not really be there, because it
 * came through a summary context or an unknown key. A call of a weak value is a guess.
 */
export type Value = number;

/** A set of values that only grows: where its row starts. Never 0, so that only a missing cell is falsy. */
export type Cell = number & { readonly isCell: true };

export const WEAK = 1;

/** With `WEAK`, how an edge passes values on. Without it, strings stop. */
export const EXACT = 2;

/**
 * Stands for the objects that a full cell left out. A method call on it is matched by name. It is weak where they were
 * plain data, which is unlikely to lead to code.
 */
export const OVERFLOW: Value = 0;

/** The order counts: objects, then what has only a name, then functions. */
export const enum Kind {
  Object = 0,
  Array = 1,
  Map = 2,
  Set = 3,
  Promise = 4,
  /** A generator, or an iterator that a built-in made. */
  Iterator = 5,
  Proxy = 6,
  /** Any object of a declared type. */
  Declared = 7,
  Namespace = 8,
  /** A string or a symbol. */
  Text = 9,
  /** A global, a module that is not read, or a part of one, known by its path. */
  Native = 10,
  /** Whatever such code gives back. */
  Opaque = 11,
  Overflow = 12,
  Closure = 13,
  /** A function that a built-in made, such as a bound one. */
  Made = 14,
}
