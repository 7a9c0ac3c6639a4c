import type { Node } from '@babel/types';
import type { Compilation } from '../model/host.js';
import { Code, Flag, isCall, NO_ARGS, NONE, type Op, type Slot } from './ops.js';
import type { Binding, Frame, Scope } from './scope.js';
import type { ModuleSummary, TypeName } from './summary.js';

/** The definition that a piece of code belongs to. */
export interface Definition {
  name: string;
  start: number;
  /** The expression that the name is given to, and where the name is written. */
  value: Node | undefined;
  id: Node | undefined;
}

/** An expression whose value goes to `slot`, a statement, or a pattern whose value comes from `slot`. */
export interface Task {
  role: 'expression' | 'statement' | 'pattern';
  node: Node;
  slot: Slot;
  context: Context;
}

/** A test that the code has made, and those before it. */
export interface Narrowing {
  path: string;
  root: Binding | undefined;
  type: string;
  constructedBy: Binding | undefined;
  /** In place of a type, after `entry.signal === signal`: the field, and the variable that it was found to equal. */
  match?: [field: string, other: Binding];
  /** The variable was found not to be an instance of the class. */
  hasFailed?: true;
  outer: Narrowing | undefined;
}

/** A function that is left with an element, a form or the like, to be run when something happens to that. */
export interface Listener {
  context: Context;
  node: Node;
  event: string;
  /** The object as it is written, and the variable that this starts from. */
  target: string;
  root: Binding | undefined;
  /** Whether it concerns that object alone, the whole page, or whatever jQuery may have selected. */
  reach: 'target' | 'page' | 'jquery';
  slot: Slot;
}

/** A call of the method `name`, which runs listeners. */
export interface Trigger {
  context: Context;
  node: Node;
  name: string;
  reaches: (listener: Listener) => boolean;
}

/** What the summary of one module is built from. */
export interface Draft {
  summary: ModuleSummary;
  code: string;
  decorators: Compilation['decorators'];
  definesFields: Compilation['definesFields'];
  /** What few modules have, so that the others need not look for it. */
  mentionsSuper: boolean;
  mentionsHooks: boolean;
  frames: Frame[];
  bindings: Binding[];
  tasks: Task[];
  /** Requests whose bindings are used as values. */
  usedRequests: Set<number>;
  /** Reads of a `var` inside its own initialiser, which count only if nothing else assigns to it. */
  suspects: [Node, Binding][];
  /** Moves that narrow a variable after a test of it. */
  tested: [Op, Binding][];
  /** The object literals that a function writes as arguments. */
  messages: Set<Node>;
  /** By the `value` of a `[key, value]` pattern that goes through a table. */
  entries: Map<Node, { key: Node; table: Binding }>;
  /** By a function of a literal, what `ThisType` says that it is run on. */
  receiverTypes: Map<Node, Node>;
  /** What can be spelled out only once the whole module is read. */
  afterwards: (() => void)[];
  listeners: Listener[];
  triggers: Trigger[];
  /** Custom elements, with the attributes that they observe where those are written out. */
  elements: { node: Node; observed: string[] | undefined }[];
  /** By the variable of a Mongoose schema, one that holds its documents. */
  documents: Map<Binding, Binding>;
  /** By name: where each is in scope, and what it stands for. */
  typeParameters: Map<string, { start: number; end: number; types: TypeName[] }[]>;
}

/** Where in a module some code stands. Children are queued and never visited by a call, so no depth overflows. */
export class Context {
  constructor(
    readonly draft: Draft,
    readonly frame: Frame,
    readonly scope: Scope,
    readonly definition: Definition,
    readonly flags: number,
    readonly branch: number,
    readonly narrowing: Narrowing | undefined,
  ) {}

  inScope(scope: Scope): Context {
    return new Context(this.draft, this.frame, scope, this.definition, this.flags, this.branch, this.narrowing);
  }

  inBranch(node: Node, flags: number = 0): Context {
    const all = this.flags | flags | Flag.Conditional;
    return new Context(this.draft, this.frame, this.scope, this.definition, all, node.start!, this.narrowing);
  }

  inTry(): Context {
    const flags = this.flags | Flag.InTry;
    return new Context(this.draft, this.frame, this.scope, this.definition, flags, this.branch, this.narrowing);
  }

  narrowed(narrowing: Narrowing | undefined): Context {
    return new Context(this.draft, this.frame, this.scope, this.definition, this.flags, this.branch, narrowing);
  }

  defining(name: string, start: number, value?: Node, id?: Node): Context {
    const definition = { name, start, value, id };
    return new Context(this.draft, this.frame, this.scope, definition, this.flags, this.branch, this.narrowing);
  }

  evaluate(node: Node, slot: Slot): void {
    this.draft.tasks.push({ role: 'expression', node, slot, context: this });
  }

  execute(node: Node): void {
    this.draft.tasks.push({ role: 'statement', node, slot: NONE, context: this });
  }

  assign(node: Node, slot: Slot): void {
    this.draft.tasks.push({ role: 'pattern', node, slot, context: this });
  }

  emit(code: Code, node: Node, to: Slot, from: Slot = NONE, name: string = '', value: Slot = NONE): Op {
    const op: Op = {
      code,
      to,
      from,
      value,
      key: NONE,
      name,
      index: 0,
      args: NO_ARGS,
      flags: this.flags,
      branch: this.branch,
      start: node.start!,
      end: node.end!,
    };
    if (isCall(op)) op.index = this.frame.summary.calls++;
    this.frame.summary.ops.push(op);
    return op;
  }

  /** Emits an operation into a new slot, and gives that slot. */
  produce(code: Code, node: Node, from: Slot = NONE, name: string = ''): Slot {
    return this.emit(code, node, this.frame.newSlot(), from, name).to;
  }

  move(node: Node, to: Slot, from: Slot, flags: number = 0): void {
    if (to !== NONE && from !== NONE && to !== from) this.emit(Code.Move, node, to, from).flags |= flags;
  }

  define(node: Node, object: Slot, name: string, value: Slot, flags: number = 0): void {
    if (object === NONE || value === NONE) return;
    this.emit(Code.Store, node, NONE, object, name, value).flags |= Flag.Define | flags;
  }
}
