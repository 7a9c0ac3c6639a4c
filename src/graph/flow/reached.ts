/** What a call site was seen to reach, in any context. */
export const enum Reached {
  Function = 1,
  Builtin = 2,
  Overflow = 4,
  Foreign = 8,
  Declared = 16,
  /** An overflow that may have been code. */
  Lost = 32,
  /** A function that is surely there, or that at least bears the name that it was called by. */
  Named = 64,
  /** A method that runs its callback at once, as the built-in of its name does. */
  Alike = 128,
}

/** A function that is found there speaks against the built-in of that name, unless it does the same. */
export const mayBeBuiltin = (reached: number): boolean =>
  (reached & Reached.Alike) !== 0 || (reached & Reached.Function) === 0;
