/** Turns a name into a slot, and notes the reads that could come before a variable has its value. */
import type { Node } from '@babel/types';
import type { Context, Draft, Narrowing } from './context.js';
import { Code, Flag, NONE, type Op, type Slot } from './ops.js';
import { type Binding, type Frame, lookUp } from './scope.js';
import type { EarlyRead, Read, Typed } from './summary.js';

const PRIMITIVE_GLOBALS = new Set(['undefined', 'NaN', 'Infinity']);

export function variableIndex(draft: Draft, binding: Binding): number {
  if (binding.variable && binding.variableIndex < 0) {
    binding.variableIndex = draft.summary.variables.push(binding.variable) - 1;
  }
  return binding.variableIndex;
}

export function slotOfBinding(context: Context, binding: Binding, node: Node): Slot {
  const { frame } = context;
  if (binding.frame === frame && binding.request < 0) return binding.slot;
  let slot = frame.outer.get(binding);
  if (slot !== undefined) return slot;
  slot = frame.newSlot();
  frame.outer.set(binding, slot);
  if (binding.request >= 0) {
    // Each function imports for itself, so a dependency is read only when a function that uses it is reached.
    context.emit(Code.Import, node, slot, NONE, binding.imported).index = binding.request;
    context.draft.usedRequests.add(binding.request);
  } else {
    if (!binding.shared) binding.frame.summary.shared.push(binding.slot);
    binding.shared = true;
    frame.summary.captures.push({ slot, owner: binding.frame.index, ownerSlot: binding.slot });
  }
  return slot;
}

export function slotOfGlobal(context: Context, name: string, node: Node): Slot {
  if (PRIMITIVE_GLOBALS.has(name)) return NONE;
  let slot = context.frame.outer.get(name);
  if (slot !== undefined) return slot;
  if (name === 'module') slot = context.produce(Code.Module, node);
  else if (name === 'exports') slot = context.produce(Code.Load, node, context.produce(Code.Module, node), name);
  else slot = context.produce(Code.Global, node, NONE, name);
  context.frame.outer.set(name, slot);
  return slot;
}

/** For `this`, `super` and other names that are never global. */
export function slotOfKeyword(context: Context, keyword: string, node: Node): Slot {
  const binding = lookUp(context.scope, keyword);
  if (binding?.variable && node.end !== binding.variable.readyAt) noteRead(context, binding, node);
  return binding ? slotOfBinding(context, binding, node) : NONE;
}

/** A `var` or field that is still `undefined` may be read on purpose: `var App = App || {}`. */
export function toleratesUndefined(code: string, node: Pick<Node, 'start' | 'end'>): boolean {
  const before = code.slice(Math.max(0, node.start! - 12), node.start!);
  const after = code.slice(node.end!, node.end! + 8);
  return /(typeof\s*\(?|!|[=!]=|[(,])\s*$/.test(before) && /^\s*[,)]/.test(after)
    ? true
    : /(typeof\s*\(?|!|[=!]=)\s*$/.test(before) || /^\s*(\|\||&&|\?|[=!]=)/.test(after);
}

/** Whether the function cannot exist until the variable, which is one of an outer function, has its value. */
function isMadeAfter({ frames }: Draft, reader: Frame, { frame: owner, variable }: Binding): boolean {
  let { summary } = reader;
  while (summary.parent > owner.index) summary = frames[summary.parent]!.summary;
  return summary.madeAt >= Math.max(variable!.readyAt, variable!.initialiser.end);
}

/** Gives its record, if the read may come too early. */
export function noteRead(
  context: Context,
  binding: Binding,
  node: Node,
  name: string = binding.imported,
): Read | EarlyRead | undefined {
  const { variable } = binding;
  const { draft, frame, flags } = context;
  const start = node.start!;
  if (binding.frame !== frame || binding.request >= 0) {
    const lacksValue =
      binding.request >= 0 || (variable !== undefined && variable.kind !== 'var' && variable.kind !== 'parameter');
    if (!lacksValue || flags & (Flag.Conditional | Flag.InTry)) return undefined;
    if (binding.request < 0 && isMadeAfter(draft, frame, binding)) return undefined;
    const read: Read = { start, end: node.end!, variable: -1, request: binding.request, name };
    frame.reads.push([read, binding]);
    return read;
  }
  if (!variable || flags & Flag.InTry) return undefined;
  const inInitialiser = start >= variable.initialiser.start && start < variable.initialiser.end;
  const isReady = start >= variable.readyAt && start < binding.skippedFrom;
  if (!inInitialiser && (isReady || start < variable.scopeStart)) return undefined;
  if (variable.kind === 'var') {
    const isSure = inInitialiser && !(flags & Flag.InLoop) && context.branch < variable.start;
    if (isSure && !toleratesUndefined(draft.code, node)) draft.suspects.push([node, binding]);
    return undefined;
  }
  const read: EarlyRead = { start, end: node.end!, variable: variableIndex(draft, binding) };
  draft.summary.earlyReads.push(read);
  return read;
}

/** Gives the value a slot of its own, with the type that a test has shown. */
export function narrow(context: Context, node: Node, whole: Slot, { type, constructedBy }: Narrowing): Op {
  const move = context.emit(Code.Move, node, context.frame.newSlot(), whole);
  const typed: Typed = { slot: move.to, field: '', types: [{ name: type, depth: 0 }] };
  move.flags |= Flag.Narrowed | Flag.Exact;
  if (constructedBy) typed.instanceOf = slotOfBinding(context, constructedBy, node);
  context.frame.summary.typed.push(typed);
  return move;
}

/** The test also rules values out, if it turns out that nothing assigns to the variable. */
function narrowVariable(context: Context, node: Node, whole: Slot, narrowing: Narrowing): Slot {
  const { root, type, constructedBy, match } = narrowing;
  if (match) {
    const other = slotOfBinding(context, match[1], node);
    const picked = context.emit(Code.Move, node, context.frame.newSlot(), whole, match[0], other);
    picked.flags |= Flag.Narrowed | Flag.Exact;
    context.draft.tested.push([picked, root!]);
    return picked.to;
  }
  const move = narrow(context, node, whole, narrowing);
  if (constructedBy && (constructedBy.request >= 0 || constructedBy.variable?.kind === 'class' || !constructedBy.id))
    move.value = slotOfBinding(context, constructedBy, node);
  else if (!constructedBy && /^[A-Z]\w*$/.test(type)) move.value = slotOfGlobal(context, type, node);
  if (move.value !== NONE || (!constructedBy && /^[a-z]+$/.test(type))) context.draft.tested.push([move, root!]);
  return move.to;
}

/** A long `else if` would make each branch pay for all before it. */
const MOST_FAILED_TESTS = 4;

/** A test that the variable has passed says more than those that it has failed. */
function afterTests(context: Context, node: Node, name: string, binding: Binding, whole: Slot): Slot {
  const excluded: Binding[] = [];
  for (let { narrowing } = context; narrowing; narrowing = narrowing.outer) {
    if (narrowing.root !== binding || narrowing.path !== name) continue;
    if (!narrowing.hasFailed) return narrowVariable(context, node, whole, narrowing);
    if (excluded.length < MOST_FAILED_TESTS) excluded.push(narrowing.constructedBy!);
  }
  let slot = whole;
  for (const constructedBy of excluded) {
    const move = context.emit(
      Code.Move,
      node,
      context.frame.newSlot(),
      slot,
      '',
      slotOfBinding(context, constructedBy, node),
    );
    move.flags |= Flag.Narrowed | Flag.Exact | Flag.Failed;
    context.draft.tested.push([move, binding]);
    slot = move.to;
  }
  return slot;
}

export function readName(context: Context, name: string, node: Node): Slot {
  const binding = lookUp(context.scope, name);
  if (binding) {
    binding.isRead = true;
    noteRead(context, binding, node);
    const slot = slotOfBinding(context, binding, node);
    return context.narrowing ? afterTests(context, node, name, binding, slot) : slot;
  }
  const owner = name === 'arguments' ? lookUp(context.scope, 'this') : undefined;
  if (!owner) return slotOfGlobal(context, name, node);
  const { summary } = owner.frame;
  if (summary.argumentsObject === NONE) summary.argumentsObject = owner.frame.newSlot();
  if (owner.frame === context.frame) return summary.argumentsObject;
  const slot = context.frame.newSlot();
  summary.shared.push(summary.argumentsObject);
  context.frame.summary.captures.push({ slot, owner: owner.frame.index, ownerSlot: summary.argumentsObject });
  return slot;
}

export function writeName(context: Context, name: string, node: Node): Slot {
  const binding = lookUp(context.scope, name);
  if (binding) {
    binding.writes++;
    // To assign to a `let` before its declaration has run throws, as to read it does.
    const use = binding.variable?.kind === 'let' && node !== binding.id ? noteRead(context, binding, node) : undefined;
    if (use) use.isWrite = true;
    const slot = slotOfBinding(context, binding, node);
    if (binding.frame !== context.frame) context.frame.writtenOuter.push(slot);
    return slot;
  }
  const slot = context.frame.newSlot();
  if (name !== 'exports') context.emit(Code.Store, node, NONE, slotOfGlobal(context, 'globalThis', node), name, slot);
  return slot;
}
