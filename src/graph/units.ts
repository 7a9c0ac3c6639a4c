/** Modules and functions as the graph knows them: a summary, and the indexes that the solver needs into it. */
import type { ProgramFunction, ProgramModule } from '../model/program.js';
import { Code, Flag, NONE, type Op, RETURN, type Slot, THIS } from '../summary/ops.js';
import type { FunctionSummary, ModuleSummary } from '../summary/summary.js';

/** What a request leads to: a module, the name of an external one, or nothing that holds code. */
export type Target = Unit | string | null;

export class Unit {
  /** By request. Undefined until it has been loaded. */
  readonly targets: (Target | undefined)[] = [];
  readonly routines: Routine[] = [];

  constructor(
    readonly module: ProgramModule,
    readonly summary: ModuleSummary,
    /** All its functions are analysed. Of other modules, only those that are reached. */
    readonly isOwn: boolean,
  ) {
    for (const fn of summary.functions)
      this.routines.push(new Routine(this, this.routines.length, fn, this.routines[fn.parent]));
  }
}

/** A function as written, whatever context it runs in. */
export class Routine implements ProgramFunction {
  readonly start: number;
  readonly end: number;
  readonly name: string;
  readonly kind: ProgramFunction['kind'];
  readonly module: ProgramModule;
  /** Tells it from most others. */
  readonly id: number;
  /** How many contexts it has, and how many of them are merged. */
  instances = 0;
  classes = 0;
  private valueCalls: boolean | undefined = undefined;
  /** Whether some context has had a receiver. */
  hadReceiver = false;
  plan: Plan | undefined = undefined;

  constructor(
    readonly unit: Unit,
    readonly index: number,
    readonly summary: FunctionSummary,
    readonly parent: Routine | undefined,
  ) {
    this.id = Math.imul(unit.module.code.length, 0x9e3779b1) + summary.start;
    this.start = summary.start;
    this.end = summary.end;
    this.name = summary.name;
    this.kind = summary.kind;
    this.module = unit.module;
  }

  /** It calls a local variable or a parameter, itself or in a callback. */
  get callsValues(): boolean {
    const has = ({ ops }: FunctionSummary): boolean => {
      const outside = new Set(ops.filter(({ code }) => code === Code.Global).map(({ to }) => to));
      return ops.some(
        ({ code, flags, from }) =>
          code === Code.Call &&
          !(flags & Flag.Fixed && ops.every((op) => op.to !== from || op.code === Code.Import)) &&
          !outside.has(from),
      );
    };
    const nested = (): FunctionSummary[] =>
      this.summary.ops
        .filter(({ code }) => code === Code.Closure)
        .map(({ index }) => this.unit.routines[index]!.summary);
    return (this.valueCalls ??= has(this.summary) || nested().some(has));
  }
}

export interface Plan {
  /** By slot, the operations that wait for a value in it. */
  uses: (Op[] | undefined)[];
  /** The operations that wait for nothing. */
  starters: Op[];
  invokes: Op[];
  /** By slot, whether its values can make any difference. */
  matters: Uint8Array;
  /** Its result is new on each call, so its callers must not share it. */
  isFactory: boolean;
  /** The slots of the literals that are written with a function in them. */
  rows: Set<Slot> | undefined;
  /** The slots that the functions written in it go to. */
  closures: ReadonlySet<Slot>;
  /** What it does depends on the class of its receiver. */
  callsThis: boolean;
  /** It is a factory whose results may come to hold functions. */
  makesHolders: boolean;
  size: number;
}

const NO_SLOTS: ReadonlySet<Slot> = new Set();
const ALLOCATES = new Set<Code>([Code.Object, Code.Array, Code.Closure, Code.New]);
const IS_PURE_FLOW = new Set<Code>([Code.Move, Code.Save, Code.Patch, Code.Promise]);

function makesItsResult({ ops, params }: FunctionSummary): boolean {
  const returned = new Set<Slot>([RETURN]);
  for (const op of ops) if (op.code === Code.Move && op.to === RETURN) returned.add(op.from);
  for (const op of ops) if (op.code === Code.Move && returned.has(op.to)) returned.add(op.from);
  return ops.some(
    (op) => returned.has(op.to) && (ALLOCATES.has(op.code) || (op.code === Code.Call && params.length === 0)),
  );
}

function rowsOf({ summary, unit }: Routine, starters: Op[]): Set<Slot> | undefined {
  if (!starters.some(({ code }) => code === Code.Object || code === Code.Array)) return undefined;
  const functions = new Set(
    starters.filter(({ code }) => code === Code.Closure || code === Code.Import).map(({ to }) => to),
  );
  for (const { slot, owner, ownerSlot } of summary.captures)
    if (unit.routines[owner]!.plan?.closures.has(ownerSlot)) functions.add(slot);
  return new Set(summary.ops.filter((op) => op.flags & Flag.Define && functions.has(op.value)).map((op) => op.from));
}

export function planOf(routine: Routine): Plan {
  if (routine.plan) return routine.plan;
  const { summary } = routine;
  const uses = new Array<Op[] | undefined>(summary.slots);
  const matters = new Uint8Array(summary.slots);
  const starters: Op[] = [];
  const invokes: Op[] = [];
  for (const op of summary.ops) {
    if (op.code === Code.Invoke) invokes.push(op);
    if (op.from !== NONE) {
      (uses[op.from] ??= []).push(op);
      if (!IS_PURE_FLOW.has(op.code) || op.to !== NONE) matters[op.from] = 1;
    } else if (op.code >= Code.Closure && op.code <= Code.Module && op.to !== NONE) starters.push(op);
    if (op.value !== NONE) matters[op.value] = 1;
    if (op.key !== NONE) matters[op.key] = 1;
    for (const slot of op.args) if (slot !== NONE) matters[slot] = 1;
  }
  for (const slot of summary.shared) matters[slot] = 1;
  if (summary.typed.some(({ slot }) => slot === THIS)) matters[THIS] = 1;
  const callsThis =
    summary.shared.includes(THIS) ||
    summary.ops.some(
      (op) =>
        op.code >= Code.Call &&
        op.code <= Code.New &&
        (op.from === THIS || op.value === THIS || op.args.includes(THIS)),
    );
  const made = starters.filter((op) => op.code === Code.Closure);
  const closures = made.length > 0 ? new Set(made.map((op) => op.to)) : NO_SLOTS;
  const isFactory = makesItsResult(summary);
  const size = summary.ops.length + 4;
  return (routine.plan = {
    uses,
    starters,
    invokes,
    matters,
    isFactory,
    makesHolders: isFactory && (closures.size > 0 || summary.ops.some(({ code }) => code === Code.New)),
    rows: rowsOf(routine, starters),
    closures,
    callsThis,
    size,
  });
}
