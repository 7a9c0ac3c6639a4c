import { DEFAULT_MAX_DEPTH, tooDeep, type Limits } from './descent.js';

/** What a generator function returns that yields its calls, and returns a `Result` in the end. */
// oxlint-disable-next-line typescript/no-explicit-any -- each `yield` gives its own type
export type Recursion<Result> = Generator<Call<unknown>, Result, any>;

/** A call that has not been made yet. */
class Call<Result> {
  private readonly callee: (...args: never) => Recursion<Result>;
  private readonly args: unknown[];

  constructor(callee: (...args: never) => Recursion<Result>, args: unknown[]) {
    this.callee = callee;
    this.args = args;
  }

  start(): Recursion<Result> {
    const { callee, args } = this;
    return callee(...(args as never));
  }

  /** For `yield*`, whose result TypeScript can type. */
  *[Symbol.iterator](): Recursion<Result> {
    return yield this;
  }
}

/** Inside `run`, `yield call(f, x)` stands for `f(x)`. So does `yield* call(f, x)`, which keeps the result's type. */
export function call<Args extends unknown[], Result>(
  callee: (...args: Args) => Recursion<Result>,
  ...args: Args
): Call<Result> {
  return new Call(callee, args);
}

function checked<Result>(generator: Recursion<Result>): Recursion<Result> {
  if (typeof generator?.throw === 'function' && Symbol.iterator in generator) return generator;
  throw new TypeError('run and call work on synchronous generator functions: run(f(x)), call(f, x).');
}

/**
 * Runs a generator that yields its calls, on the heap instead of the stack. Exceptions and `finally` behave as in real calls.
 *
 * @example
 * function* sum(n) { return n === 0 ? 0 : n + (yield call(sum, n - 1)); }
 * run(sum(1_000_000));
 */
export function run<Result>(recursion: Recursion<Result>, { maxDepth = DEFAULT_MAX_DEPTH }: Limits = {}): Result {
  const stack: Recursion<unknown>[] = [checked(recursion)];
  let outcome: unknown;
  let threw = false;
  while (stack.length > 0) {
    // Off the stack while it runs, so that it stays off if it returns or throws.
    const frame = stack.pop()!;
    try {
      const step: IteratorResult<unknown> = threw ? frame.throw(outcome) : frame.next(outcome);
      threw = false;
      outcome = step.done ? step.value : undefined;
      if (step.done) continue;
      stack.push(frame);
      if (!(step.value instanceof Call)) throw new TypeError('Inside run, yield only calls: yield call(f, x).');
      if (stack.length >= maxDepth) throw tooDeep(maxDepth);
      stack.push(checked(step.value.start()));
    } catch (error) {
      threw = true;
      outcome = error;
    }
  }
  if (threw) throw outcome;
  return outcome as Result;
}
