import type { Node } from '@babel/types';
import type { Span } from '../model/program.js';
import { FIXED_SLOTS, NONE, type Op, type Slot } from './ops.js';
import type { FunctionSummary, ModuleSummary, Read, Variable } from './summary.js';

/** `=` to a variable of an outer function. */
export interface Assignment {
  variable: Slot;
  branch: number;
  end: number;
}

/** An `if` with an `else`. Its ways are the branches that lead on past its end. */
export interface Fork {
  ways: number[];
  branch: number;
  end: number;
}

/** A function while it is being summarised. */
export class Frame {
  /** This function's slots for what is declared outside it. */
  readonly outer = new Map<Binding | string, Slot>();
  /** Where the first `return`, `break` or `continue` ends, and the first `await` or `yield`. */
  firstExit = Infinity;
  firstAwait = Infinity;
  readonly reads: [Read, Binding][] = [];
  readonly namedCalls: [Op, Binding][] = [];
  readonly assignments: Assignment[] = [];
  readonly forks: Fork[] = [];
  /** The slots of outer variables that it assigns to. */
  readonly writtenOuter: Slot[] = [];
  /** The slots that it converts to numbers. Most functions have none. */
  coerced: Set<Slot> | undefined = undefined;
  copiesEntries = false;

  constructor(
    readonly index: number,
    readonly summary: FunctionSummary,
  ) {}

  newSlot(): Slot {
    return this.summary.slots++;
  }
}

export class Binding {
  /** How often it is given a value, its declaration included. */
  writes = 0;
  isRead = false;
  shared = false;
  variable: Variable | undefined = undefined;
  variableIndex = -1;
  /** In a `switch`, where the cases start that its declaration cannot fall through to. */
  skippedFrom = Infinity;
  /** For an import: the request, and the name exported. */
  request = -1;
  imported = '';
  /** The module that it is given, whole or in part, by `require`. */
  required: string | undefined = undefined;
  /** The expression that a `const` stands for. */
  constant: Node | undefined = undefined;

  constructor(
    readonly frame: Frame,
    readonly slot: Slot,
    readonly id: Node | undefined,
  ) {}
}

export class Scope {
  readonly names = new Map<string, Binding>();

  constructor(
    readonly parent: Scope | undefined,
    readonly start: number,
  ) {}
}

export function lookUp(innermost: Scope | undefined, name: string): Binding | undefined {
  for (let scope = innermost; scope; scope = scope.parent) {
    const binding = scope.names.get(name);
    if (binding) return binding;
  }
  return undefined;
}

/** Where a binding is an import: from which module, and under which name. */
export function importedAs(
  { requests }: ModuleSummary,
  binding: Binding | undefined,
): { specifier: string; name: string } | undefined {
  const request = binding && requests[binding.request];
  return request && { specifier: request.specifier, name: binding.imported };
}

export function emptyFunction(span: Span, kind: FunctionSummary['kind'], parent: number): FunctionSummary {
  return {
    start: span.start,
    end: span.end,
    name: '',
    anonymous: false,
    at: { start: span.start, end: span.start + 1 },
    definition: span.start,
    kind,
    parent,
    async: false,
    generator: false,
    madeAt: span.start,
    params: [],
    rest: NONE,
    argumentsObject: NONE,
    declaredParams: [],
    reassigned: [],
    primitives: [],
    shared: [],
    slots: FIXED_SLOTS,
    calls: 0,
    captures: [],
    ops: [],
    reads: [],
    typed: [],
  };
}
