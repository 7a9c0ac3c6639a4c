import { solve, type Definition, type Kind, type Rule } from './solve.js';
import type { Store, Untyped } from './stores.js';

declare const sort: unique symbol;

/** A value that may be defined in terms of itself. `Name` keeps equations of different lattices apart. */
export interface Equation<Value, Name extends string> {
  /** Solves the equations that this one needs, once, and returns its value. */
  get(): Value;
  readonly [sort]: Name;
}

export type AnyEquation = Equation<Untyped, Untyped>;

export class Cell implements Definition, AnyEquation {
  declare readonly [sort]: Untyped;
  readonly kind: Kind;
  inputs: Definition['inputs'];
  rule: Rule | undefined;
  busy = false;
  solution: Store | undefined;
  private answer: { value: unknown } | undefined;

  constructor(kind: Kind, inputs: Definition['inputs'], rule: Rule) {
    this.kind = kind;
    this.inputs = inputs;
    this.rule = rule;
  }

  get(): Untyped {
    if (!this.solution) solve(this);
    this.answer ??= { value: this.solution!.value() };
    return this.answer.value;
  }
}

/** Does for JavaScript callers what the types do for the others. */
export function checked(equation: unknown, kind?: Kind): Cell {
  if (equation instanceof Cell && (!kind || equation.kind === kind)) return equation;
  const found = equation instanceof Cell ? `one of ${equation.kind.name}` : `a plain ${typeof equation}`;
  throw new TypeError(`Expected an equation${kind ? ` of ${kind.name}` : ''}, but got ${found}.`);
}

export function allChecked(equations: Iterable<unknown>, kind: Kind): Cell[] {
  if (equations instanceof Cell) throw new TypeError('Expected a list of equations, but got a single one.');
  return [...equations].map((equation) => checked(equation, kind));
}

const passOn: Rule = (emit) => emit;

export function constant(kind: Kind, changes: unknown[]): AnyEquation {
  return new Cell(kind, [], (emit) => {
    for (const change of changes) emit(change);
  });
}

export function lazy(kind: Kind, define: () => unknown): AnyEquation {
  if (typeof define !== 'function') throw new TypeError('lazy needs a function that returns an equation.');
  return new Cell(kind, () => [checked(define(), kind)], passOn);
}

export function joinAll(kind: Kind, equations: Iterable<unknown>): AnyEquation {
  return new Cell(kind, allChecked(equations, kind), passOn);
}
