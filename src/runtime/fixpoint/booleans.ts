import { allChecked, Cell, checked, constant, joinAll, lazy, type AnyEquation, type Equation } from './cell.js';
import type { Kind } from './solve.js';
import { ValueStore, type Order } from './stores.js';

/** False unless the equations force it to be true. */
export type Bool = Equation<boolean, 'bool'>;
/** True unless the equations force it to be false. */
export type DualBool = Equation<boolean, 'dualBool'>;

export function kindOf<Value>(order: Order<Value>): Kind {
  const create = (): ValueStore<Value> => new ValueStore(order);
  return { name: order.name, createStore: create, createEntry: create };
}

function booleanKind(name: string, bottom: boolean): Kind {
  return kindOf({ name, bottom, join: (a, b) => (a === bottom ? b : a), equals: Object.is, maxHeight: 1 });
}

export const BOOL: Kind = /* @__PURE__ */ booleanKind('bool', false);
export const DUAL_BOOL: Kind = /* @__PURE__ */ booleanKind('dualBool', true);

/** Flips to `flipped` when every input has. A boolean changes at most once, so counting is enough. */
function onceAllFlip(kind: Kind, flipped: boolean, equations: Iterable<unknown>): AnyEquation {
  const inputs = allChecked(equations, kind);
  return new Cell(kind, inputs, (emit) => {
    let waiting = inputs.length;
    if (waiting === 0) emit(flipped);
    return () => {
      if (--waiting === 0) emit(flipped);
    };
  });
}

function negation(kind: Kind, input: Cell): AnyEquation {
  return new Cell(kind, [input], (emit) => (value: boolean) => emit(!value));
}

/** `equation` if the condition holds, else the least value of its kind. */
export function when(kind: Kind, condition: Bool, equation: unknown): AnyEquation {
  return new Cell(kind, [checked(condition, BOOL), checked(equation, kind)], (emit) => {
    let holds = false;
    const held: unknown[] = [];
    return (change, input) => {
      if (input === 0) holds = true;
      else held.push(change);
      if (holds) for (const released of held.splice(0)) emit(released);
    };
  });
}

interface Booleans<Own, Opposite> {
  of(value: boolean): Own;
  /** An equation that may mention itself, or ones that are declared later. */
  lazy(define: () => Own): Own;
  and(operands: Iterable<Own>): Own;
  or(operands: Iterable<Own>): Own;
  /** Takes the other kind of boolean: that rules out `x = not(x)`, which has no solution. */
  not(operand: Opposite): Own;
}

/** Booleans with the least solution: `x = x` is false. */
export const bool: Booleans<Bool, DualBool> = {
  of: (value) => constant(BOOL, [Boolean(value)]),
  lazy: (define) => lazy(BOOL, define),
  and: (operands) => onceAllFlip(BOOL, true, operands),
  or: (operands) => joinAll(BOOL, operands),
  not: (operand) => negation(BOOL, checked(operand, DUAL_BOOL)),
};

/** Booleans with the greatest solution: `x = x` is true. */
export const dualBool: Booleans<DualBool, Bool> = {
  of: (value) => constant(DUAL_BOOL, [Boolean(value)]),
  lazy: (define) => lazy(DUAL_BOOL, define),
  and: (operands) => joinAll(DUAL_BOOL, operands),
  or: (operands) => onceAllFlip(DUAL_BOOL, false, operands),
  not: (operand) => negation(DUAL_BOOL, checked(operand, BOOL)),
};
