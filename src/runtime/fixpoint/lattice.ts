import { BOOL, kindOf, when, type Bool } from './booleans.js';
import { allChecked, Cell, checked, constant, joinAll, lazy, type Equation } from './cell.js';

export interface LatticeDefinition<Value, Name extends string> {
  /** Appears in errors, and keeps two lattices over one type apart in TypeScript. */
  name: Name;
  /** Where every equation starts. */
  bottom: Value;
  /** The least value that is at least `a` and at least `b`. It must change neither. */
  join(a: Value, b: Value): Value;
  /** `Object.is` unless given. */
  equals?(a: Value, b: Value): boolean;
  /** How often one equation may grow before `get()` gives up with a `RangeError`: 1,000,000 unless given. */
  maxHeight?: number;
}

export interface Lattice<Value, Name extends string> {
  of(value: Value): Equation<Value, Name>;
  /** An equation that may mention itself, or ones that are declared later. */
  lazy(define: () => Equation<Value, Name>): Equation<Value, Name>;
  join(operands: Iterable<Equation<Value, Name>>): Equation<Value, Name>;
  /** Applies a function of yours, which must be monotone: larger operands never give a smaller result. */
  monotone(compute: (...values: Value[]) => Value, operands: Iterable<Equation<Value, Name>>): Equation<Value, Name>;
  /** `value` if the condition holds, else `bottom`. */
  when(condition: Bool, value: Equation<Value, Name>): Equation<Value, Name>;
  /** Whether `value` has grown as far as `threshold`, in the lattice's order. */
  reaches(threshold: Value, value: Equation<Value, Name>): Bool;
}

/**
 * Equations over values of your own.
 *
 * @example
 * const distance = lattice({ name: 'distance', bottom: Infinity, join: Math.min });
 */
export function lattice<Value, const Name extends string>(
  definition: LatticeDefinition<Value, Name>,
): Lattice<Value, Name> {
  const { name, bottom, join, equals = Object.is, maxHeight = 1_000_000 } = definition;
  if (typeof join !== 'function') throw new TypeError('A lattice needs a `join` function.');
  const kind = kindOf({ name, bottom, join, equals, maxHeight });
  return {
    of: (value) => constant(kind, [value]),
    lazy: (define) => lazy(kind, define),
    join: (operands) => joinAll(kind, operands),
    when: (condition, value) => when(kind, condition, value),
    monotone(compute, operands): Cell {
      const inputs = allChecked(operands, kind);
      return new Cell(kind, inputs, (emit) => {
        const values = inputs.map(() => bottom);
        emit(compute(...values));
        return (value, input) => {
          values[input] = value;
          emit(compute(...values));
        };
      });
    },
    reaches: (threshold, value): Cell =>
      new Cell(BOOL, [checked(value, kind)], (emit) => {
        const compare = (current: Value): void => emit(equals(join(current, threshold), current));
        compare(bottom);
        return compare;
      }),
  };
}
