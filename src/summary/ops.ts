/** What a function does with values that can hold or reach a function. The order of operations carries no meaning. */

/** A variable or temporary of one function. */
export type Slot = number;

/** Stands for a value that is of no interest, such as a number. */
export const NONE: Slot = -1;
export const THIS: Slot = 0;
export const RETURN: Slot = 1;
export const YIELD: Slot = 2;
export const FIXED_SLOTS = 3;

export const NO_ARGS: readonly Slot[] = [];

/** How many leading elements of an array literal, a rest parameter or a spread are told apart. */
export const TUPLE_SIZE = 4;

/** A longer string is neither a key nor the name of an event. */
export const LONGEST_NAME = 48;

/** Stands for any text inside a string, so `visit${type}` is a key too. */
export const WILDCARD = '\0';

export const enum Code {
  /** `to = from` */
  Move = 0,
  /** `to = ` a closure over function number `index` */
  Closure = 1,
  /** `to = ` the running function */
  Self = 2,
  /** `to = {}`. With `Flag.Exact` it is a message: an argument, or the props of an element. A namespace has a `name` */
  Object = 3,
  Array = 4,
  /** `to = name`, a string or a symbol. What `key` holds fills its `WILDCARD` */
  Text = 5,
  /** `to = globalThis[name]` */
  Global = 6,
  /** `to = ` export `name` of request number `index`; `*` is the namespace */
  Import = 7,
  /** `to = require(` request number `index` `)` */
  Require = 8,
  /** `to = module`, of CommonJS */
  Module = 9,
  /** `to = from[name or key]` */
  Load = 10,
  /** `from[name or key] = value` */
  Store = 11,
  /** `to = from(...args)`, with `value` as the receiver */
  Call = 12,
  /** `to = from[name or key](...args)`, with `value`, if any, as the receiver in place of `from` */
  Invoke = 13,
  /** `to = new from(...args)` */
  New = 14,
  /** `to = ` an element of `from`: number `name`, or any */
  Iterate = 15,
  /** `to = await from` */
  Await = 16,
  /** `from` is converted to a primitive, trying method `name` first */
  Coerce = 17,
  /** Every property of `value` is copied to `from`, but for those in `name`, which `WILDCARD` sets apart */
  Copy = 18,
  /** `value` becomes the prototype of `from` */
  Inherit = 19,
  /** `to = ` a promise of `from` */
  Promise = 20,
  /** `key in from`, `delete from[key]` and the like, which run the proxy trap `name` */
  Trap = 21,
  /** `to = from`, where `from` is about to be replaced: the replacement that ends at `index` is left out */
  Save = 22,
  /** `to = from`, where `from` replaces a saved original */
  Patch = 23,
}

export const enum Flag {
  /** Not every run of the function gets here. */
  Conditional = 1,
  InLoop = 2,
  InTry = 4,
  AfterAwait = 8,
  /** The key is `key`, or unknown, and not `name`. */
  Computed = 16,
  /** The target has no other source, so a string may flow too. */
  Exact = 32,
  /** A store that runs no setter. */
  Define = 64,
  Jsx = 128,
  /** A load by a destructuring pattern. */
  Pattern = 256,
  /** `super(...)` */
  Super = 512,
  /** The callee is named by a binding that nothing reassigns. */
  Fixed = 1024,
  /** Surely follows an `await`, so it runs from the event loop. */
  Resumed = 2048,
  /** A saved original, or its replacement, that is kept in a property. */
  Stored = 4096,
  /** A move to the slot in which a cast or a test gives the same value a narrower type. */
  Narrowed = 8192,
  /** A call that is not written, but made by the API in `name`. */
  Implied = 16384,
  /** An implied call that the API may not really make, or a string that is one example of what data may have there. */
  Guessed = 32768,
  /** An implied call that is made from the event loop. */
  Later = 65536,
  /** A narrowing move that takes only instances of `value`, or with none, only primitives. With a `name`, it takes the
   * objects whose field of that name may be `value`. */
  Tested = 131072,
  /** A saved original of an object that the function has just made, which a second run does not meet. */
  OnNewObject = 262144,
  /** With `Tested`: the test failed, so the move takes all but the instances of `value`. */
  Failed = 524288,
  /** With `Tested` and a `name`: it is the elements of a list that are picked. */
  OfElements = 1048576,
}

export interface Op {
  code: Code;
  to: Slot;
  from: Slot;
  value: Slot;
  key: Slot;
  name: string;
  index: number;
  args: readonly Slot[];
  flags: number;
  /** Where the innermost branch round it starts, or -1. */
  branch: number;
  start: number;
  end: number;
}

/** The `index` of such an operation is its number among the calls of its function. */
export const isCall = ({ code }: Op): boolean => code >= Code.Call && code <= Code.New;

export const allocates = ({ code }: Op): boolean =>
  code === Code.Object || code === Code.Array || code === Code.Closure || code === Code.New;

/** A call that stands in the code, and is not one that an API is known to make. */
export const isWrittenCall = (op: Op): boolean => isCall(op) && !(op.flags & Flag.Implied);

/** `super()` or `super.method()` */
export const isOnSuper = ({ code, flags, value }: Op): boolean =>
  (flags & Flag.Super) !== 0 || (code === Code.Invoke && value !== NONE);

/** Nothing waits for the call, and its caller has left the stack. */
export const isDetached = ({ flags, to }: Op): boolean => (flags & Flag.Resumed) !== 0 && to === NONE;

/** The property of a generator object that holds what it returns. */
export const RETURNED = '(returned)';

/** Where an entry keeps the string that it is searched by. No read or copy meets it there. */
export const soughtKey = (name: string): string => `# ${name}`;
export const getterKey = (name: string): string => `get ${name}`;
export const setterKey = (name: string): string => `set ${name}`;
