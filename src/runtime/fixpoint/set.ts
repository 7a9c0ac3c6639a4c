import { when, type Bool, type DualBool } from './booleans.js';
import { Cell, checked, constant, joinAll, lazy, type Equation } from './cell.js';
import { filter, has, intersection, isEmpty, isSameKey, type CollectionKind } from './collections.js';
import { SetStore } from './stores.js';

/** The smallest set that satisfies its equations. */
export type SetOf<Element> = Equation<ReadonlySet<Element>, 'set'>;

const SET: CollectionKind = {
  name: 'set',
  createStore: () => new SetStore(),
  createEntry: () => new SetStore(),
  keyOf: (element) => element,
};

interface Sets {
  of<Element = never>(elements?: Iterable<Element>): SetOf<Element>;
  /** An equation that may mention itself, or ones that are declared later. */
  lazy<Element>(define: () => SetOf<Element>): SetOf<Element>;
  insert<Element>(element: Element, into: SetOf<Element>): SetOf<Element>;
  delete<Element>(element: Element, from: SetOf<Element>): SetOf<Element>;
  filter<Element>(keeps: (element: Element) => boolean, from: SetOf<Element>): SetOf<Element>;
  union<Element>(a: SetOf<Element>, b: SetOf<Element>): SetOf<Element>;
  unions<Element>(sets: Iterable<SetOf<Element>>): SetOf<Element>;
  intersection<Element>(a: SetOf<Element>, b: SetOf<Element>): SetOf<Element>;
  /** `elements` if the condition holds, else the empty set. */
  when<Element>(condition: Bool, elements: SetOf<Element>): SetOf<Element>;
  /** A `bool`, since it can only turn true as the set grows. */
  has<Element>(element: Element, within: SetOf<Element>): Bool;
  /** A `dualBool`, since it can only turn false as the set grows. */
  isEmpty(elements: SetOf<unknown>): DualBool;
}

/** Sets with the least solution: `s = s` is empty. */
export const set: Sets = {
  of: (elements = []) => constant(SET, [...elements]),
  lazy: (define) => lazy(SET, define),
  insert: (element, into): Cell =>
    new Cell(SET, [checked(into, SET)], (emit) => {
      emit(element);
      return emit;
    }),
  delete: (element, from) => filter(SET, (other) => !isSameKey(other, element), from),
  filter: (keeps, from) => filter(SET, keeps, from),
  union: (a, b) => joinAll(SET, [a, b]),
  unions: (sets) => joinAll(SET, sets),
  intersection: (a, b) => intersection(SET, a, b),
  when: (condition, elements) => when(SET, condition, elements),
  has: (element, within) => has(SET, element, within),
  isEmpty: (elements) => isEmpty(SET, elements),
};
