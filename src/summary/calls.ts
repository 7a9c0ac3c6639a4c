import type {
  CallExpression,
  NewExpression,
  Node,
  OptionalCallExpression,
  TaggedTemplateExpression,
} from '@babel/types';
import { spellOutApi } from './apis/spell-out.js';
import type { Context } from './context.js';
import { noteEntries } from './entries.js';
import { visitInteropHelper } from './interop.js';
import { addRequest } from './modules.js';
import { receiverOperand } from './narrowing.js';
import { constantOf, exactOperand, operand, setKey, staticKey, unwrap } from './operands.js';
import { Code, Flag, NONE, type Op, type Slot, TUPLE_SIZE } from './ops.js';
import { slotOfKeyword } from './references.js';
import { lookUp } from './scope.js';
import { narrowSearch } from './searches.js';
import { isFunction } from './tree.js';
import { dottedName } from './type-names.js';
import { noteResultType } from './types.js';

type Call = CallExpression | OptionalCallExpression;

const isSpread = (node: Node): boolean => node.type === 'SpreadElement';

export function argumentsOf(context: Context, nodes: Node[]): Slot[] {
  // What the top level writes out is more likely an example.
  for (const node of nodes)
    if (node.type === 'ObjectExpression' && context.frame.index > 0) context.draft.messages.add(node);
  if (!nodes.some(isSpread)) return nodes.map((node) => exactOperand(context, node));
  const slots: Slot[] = [];
  for (const node of nodes) {
    if (node.type !== 'SpreadElement') {
      slots.push(exactOperand(context, node));
      continue;
    }
    const source = operand(context, node.argument);
    if (node !== nodes.at(-1)) slots.push(context.produce(Code.Iterate, node, source));
    else for (let i = 0; i <= TUPLE_SIZE; i++) slots.push(context.produce(Code.Iterate, node, source, String(i)));
  }
  return slots;
}

export function emitCall(context: Context, node: Node, outerCallee: Node, to: Slot): Op {
  let callee = unwrap(outerCallee);
  // Compilers write `(0, module.name)()` to call an import.
  if (callee.type === 'SequenceExpression' && callee.expressions.length === 2) {
    if (callee.expressions[0]!.type === 'NumericLiteral') callee = unwrap(callee.expressions[1]!);
  }
  if (callee.type === 'MemberExpression' || callee.type === 'OptionalMemberExpression') {
    const receiver = callee.object.type === 'Super' ? slotOfKeyword(context, 'this', node) : NONE;
    const op = context.emit(Code.Invoke, node, to, receiverOperand(context, callee.object), '', receiver);
    return setKey(context, op, callee.property, callee.computed);
  }
  if (callee.type === 'Super') {
    const parent = slotOfKeyword(context, 'super', node);
    const op = context.emit(Code.Call, node, to, parent, '', slotOfKeyword(context, 'this', node));
    op.flags |= Flag.Super | Flag.Fixed;
    return op;
  }
  const op = context.emit(Code.Call, node, to, operand(context, callee));
  const binding = callee.type === 'Identifier' && lookUp(context.scope, callee.name);
  if (binding) context.frame.namedCalls.push([op, binding]);
  return op;
}

function visitModuleCall(context: Context, node: Call, to: Slot): boolean {
  const { callee } = node;
  const isImport = callee.type === 'Import';
  if (!isImport && !(callee.type === 'Identifier' && /^(__)?require$/.test(callee.name))) return false;
  const [source] = node.arguments;
  const specifier = source && constantOf(unwrap(source));
  if (specifier === undefined) return false;
  const request = addRequest(context, source!, specifier, isImport ? 'dynamic' : 'require');
  if (!isImport) {
    // A bundle may hand its modules a `require` of its own, whose specifiers name no file.
    if (lookUp(context.scope, 'require')?.variable?.kind === 'parameter') {
      context.draft.summary.requests[request]!.optional = true;
    }
    context.emit(Code.Require, node, to).index = request;
  } else if (to !== NONE) {
    const namespace = context.emit(Code.Import, node, context.frame.newSlot(), NONE, '*');
    namespace.index = request;
    context.emit(Code.Promise, node, to, namespace.to);
  }
  return true;
}

/** `Object.defineProperty(target, key, describe(source, key))` copies a property, like `target[key] = source[key]`. */
function visitDescriptorCopy(context: Context, node: Call): void {
  const [target, key, descriptor] = node.arguments;
  if (key?.type !== 'Identifier' || descriptor?.type !== 'CallExpression') return;
  const [source, sameKey] = descriptor.arguments;
  if (sameKey?.type !== 'Identifier' || sameKey.name !== key.name) return;
  if (descriptor.callee.type !== 'MemberExpression') return;
  if (staticKey(descriptor.callee.property, false) !== 'getOwnPropertyDescriptor') return;
  context.emit(Code.Copy, node, NONE, operand(context, target!), '', operand(context, source!));
}

export function visitCall(context: Context, node: Call, to: Slot): void {
  if (visitModuleCall(context, node, to) || visitInteropHelper(context, node, to)) return;
  const isOptional = node.type === 'OptionalCallExpression';
  const op = emitCall(context, node, node.callee, to);
  op.args = argumentsOf(isOptional ? context.inBranch(node) : context, node.arguments);
  noteResultType(context, node, to);
  if (isOptional) op.flags |= Flag.Conditional;
  spellOutApi(context, node, op);
  narrowSearch(context, node, op);
  if (op.name === 'forEach' && node.callee.type === 'MemberExpression') {
    const [callback] = node.arguments;
    noteEntries(context, callback && isFunction(callback) ? callback.params[0] : undefined, node.callee.object);
  }
  if (op.name !== 'defineProperty') return;
  const name = node.arguments[1] && constantOf(node.arguments[1]);
  if (name) context.draft.summary.accessors.push(name);
  else visitDescriptorCopy(context, node);
}

export function visitNew(context: Context, node: NewExpression, to: Slot): void {
  const op = context.emit(Code.New, node, to, operand(context, node.callee));
  if (dottedName(node.callee) === 'Proxy') op.name = 'Proxy';
  op.args = argumentsOf(context, node.arguments);
  noteResultType(context, node, to);
}

export function visitTag(context: Context, node: TaggedTemplateExpression, to: Slot): void {
  const op = emitCall(context, node, node.tag, to);
  op.args = [NONE, ...argumentsOf(context, node.quasi.expressions)];
}
