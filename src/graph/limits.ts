/**
 * Every limit of the solver. Each belongs to one function, variable, call, module or package, and none counts work across the
 * program: so what happens to one piece of code does not depend on how much other code is read.
 */
export const LIMITS = {
  /**
   * In operations: the credit with which a function pays for the contexts that its calls need, and those that theirs
   * need in turn. It has `credit` and `creditPerOperation` times its own size, and may overdraw by `overdraft` for calls
   * that hand over a function. Past that, a call runs its callee's summary context, and what it hands over is weak.
   */
  credit: 30,
  creditPerOperation: 1,
  overdraft: 200,
  /**
   * Its allowance for the values in those contexts, beyond `freeValues` in each variable, and at the price of `link` for
   * a callee that the same call has in another context. Past that, a variable takes only functions that it calls,
   * and in a dependency those of the user.
   */
  values: 100,
  valuesPerOperation: 4,
  freeValues: 2,
  link: 8,
  /**
   * In operations. The first context that each place asks for is free, up to this much of one callee in one module. Past
   * that it is paid from the credit, unless the call hands over a function.
   */
  grant: 500,
  /** How many of the objects in a variable are written to, or read with an unknown key. */
  targets: 6,
  /** A call that leads to itself this often with ever new values gets the summary context too. It also bounds classes that make classes. */
  unrolling: 3,
  /** In operations. With a larger constructor, one object stands for all of a class that are handed no function. */
  constructor: 60,
  /**
   * What one variable or property holds: objects, those of one class or place, and weak ones. A method call on the ones
   * that were left out is matched by name.
   */
  objects: 6,
  alike: 2,
  weakObjects: 2,
  /** The same for what unread code gave back, which tells only where it came from. */
  opaque: 4,
  /** The same for the rows of a table, which are functions or hold some, for closures of one function, and for weak ones. */
  rows: 256,
  closures: 6,
  weakFunctions: 16,
  /** How many calls deep a dependency is followed with nothing at hand that could lead back to the user's code. */
  dependencyDepth: 4,
  /** How many calls a function that a package was handed may take to call into it again, for that package to be read. */
  doorDistance: 4,
  /** In operations: how much of one package is run. Past that, a call into it is not followed. */
  packageOperations: 60_000,
  /** How many packages deep a suspected cycle is followed. Past that it stays a guess. */
  doorDepth: 4,
  /** A method's name is no evidence of what a call reaches if more functions than this bear it. */
  namesakes: 12,
  /** How many contexts of a caller, and of a callee, a guess connects. */
  guessedContexts: 4,
  /** How many calls the way back from a weak value may take, where no name says which function is meant. */
  guessedCycle: 6,
  /** When a cycle's shape is read, a function with more contexts than this makes only the calls that it makes for that cycle. */
  widelyUsed: 32,
};
