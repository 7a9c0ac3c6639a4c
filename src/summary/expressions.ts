import type {
  AssignmentExpression,
  BinaryExpression,
  MemberExpression,
  Node,
  OptionalMemberExpression,
} from '@babel/types';
import { listen } from './apis/events.js';
import { spellOutInstanceOf, spellOutMarkup } from './apis/hooks.js';
import { noteReplacedOutput } from './apis/output.js';
import { visitCall, visitNew, visitTag } from './calls.js';
import { visitClass } from './classes.js';
import { constantOperand } from './constants.js';
import type { Context } from './context.js';
import { namesIn } from './declarations.js';
import { visitEntryCopy } from './entries.js';
import { visitFunction } from './functions.js';
import { visitJsx } from './jsx.js';
import { visitArray, visitObject } from './members.js';
import { assuming, receiverOperand } from './narrowing.js';
import { operand, setKey, staticKey, unwrap } from './operands.js';
import { Code, Flag, NONE, RETURNED, type Slot, YIELD } from './ops.js';
import { slotFeeding, storeMember } from './patterns.js';
import { noteRead, readName, slotOfBinding, slotOfKeyword } from './references.js';
import { lookUp } from './scope.js';

const COMPARES_IDENTITY = new Set(['===', '!==', '==', '!=', 'instanceof']);
const isText = (node: Node): boolean => node.type === 'StringLiteral' || node.type === 'TemplateLiteral';

function convertToText(context: Context, node: Node): void {
  const slot = operand(context, node);
  if (slot !== NONE) context.emit(Code.Coerce, node, NONE, slot, 'toString');
}

/** Arithmetic is too common to follow every operand: only `this` and variables are, once each. */
function convertToNumber(context: Context, node: Node): void {
  if (node.type === 'NumericLiteral') return;
  if (node.type !== 'Identifier' && node.type !== 'ThisExpression') return context.evaluate(node, NONE);
  const slot = operand(context, node);
  if (slot === NONE || context.frame.coerced?.has(slot)) return;
  (context.frame.coerced ??= new Set()).add(slot);
  context.emit(Code.Coerce, node, NONE, slot, 'valueOf');
}

function visitBinary(context: Context, node: BinaryExpression): void {
  const { operator, left, right } = node;
  if (operator === 'instanceof' && context.draft.mentionsHooks) spellOutInstanceOf(context, node);
  else if (COMPARES_IDENTITY.has(operator)) {
    context.evaluate(left, NONE);
    context.evaluate(right, NONE);
  } else if (operator === 'in') {
    context.evaluate(left, NONE);
    context.emit(Code.Trap, right, NONE, operand(context, right), 'has');
  } else if (
    operator === '+' &&
    (isText(left) || isText(right) || (left.type === 'BinaryExpression' && isText(left.right)))
  ) {
    convertToText(context, left);
    convertToText(context, right);
  } else {
    convertToNumber(context, left);
    convertToNumber(context, right);
  }
}

function visitMember(context: Context, node: MemberExpression | OptionalMemberExpression, to: Slot): void {
  const { object } = node;
  if (
    object.type === 'Identifier' &&
    object.name === 'arguments' &&
    staticKey(node.property, node.computed) === 'length'
  )
    return;
  const receiver = object.type === 'Super' ? slotOfKeyword(context, 'this', node) : NONE;
  const load = context.emit(Code.Load, node, to, receiverOperand(context, object), '', receiver);
  const isOptional = node.type === 'OptionalMemberExpression';
  setKey(isOptional && node.computed ? context.inBranch(node.property) : context, load, node.property, node.computed);
  if (isOptional) load.flags |= Flag.Conditional;
  const binding = object.type === 'Identifier' && load.name ? lookUp(context.scope, object.name) : undefined;
  if (binding?.imported === '*') noteRead(context, binding, node, load.name);
  // The descriptor of a legacy decorator only carries what is decorated, as if that were the parameter.
  if (binding && binding.slot === binding.frame.summary.params[2] && /^(value|get|set)$/.test(load.name))
    load.flags |= Flag.Pattern;
}

/** `Parser.prototype.block` is called `Parser.block`, and `module.exports.read` is called `read`. */
function nameOfTarget(context: Context, target: Node): string {
  const path: string[] = [];
  let node = target;
  for (; node.type === 'MemberExpression' && path.length < 4; node = node.object) {
    const key = staticKey(node.property, node.computed) ?? '[…]';
    if (key !== 'prototype') path.unshift(key);
  }
  if (node.type === 'Identifier') path.unshift(node.name);
  else if (node.type === 'ThisExpression') path.unshift(context.frame.summary.name.split('.')[0]!);
  return path
    .join('.')
    .replace(/^(module\.)?exports\./, '')
    .replaceAll('.[', '[');
}

const HOLDS_NO_FUNCTION = new Set(
  'Identifier MemberExpression BinaryExpression UnaryExpression NumericLiteral StringLiteral BooleanLiteral NullLiteral'.split(
    ' ',
  ),
);

/** False if it assigns to no variable of an outer function. */
function noteAssignment(context: Context, node: AssignmentExpression, target: Node): boolean {
  const { frame, scope, branch } = context;
  const known = frame.assignments.length;
  for (const [id] of namesIn(target)) {
    const binding = lookUp(scope, id.name);
    if (binding && binding.frame !== frame)
      frame.assignments.push({ variable: slotOfBinding(context, binding, id), branch, end: node.end! });
  }
  return frame.assignments.length > known;
}

function visitAssignment(outer: Context, node: AssignmentExpression, to: Slot): void {
  const left = unwrap(node.left);
  const right = unwrap(node.right);
  const isLogical = node.operator === '||=' || node.operator === '&&=' || node.operator === '??=';
  if (node.operator !== '=') outer.evaluate(left, isLogical ? to : NONE);
  if (node.operator !== '=' && !isLogical) {
    if (node.operator === '+=' && right.type === 'MemberExpression') convertToText(outer, right);
    else convertToNumber(outer, right);
    return outer.assign(left, NONE);
  }
  let context = isLogical ? outer.inBranch(right) : outer;
  if (!HOLDS_NO_FUNCTION.has(right.type)) {
    const id = left.type === 'MemberExpression' ? left.property : left;
    context = context.defining(nameOfTarget(context, left), node.start!, right, id);
  }
  if (left.type !== 'MemberExpression') {
    const variable = slotFeeding(context, left);
    const isOuter = !isLogical && noteAssignment(context, node, left);
    // What is assigned is kept apart from all else that the variable holds, where the result or a later call may need it.
    const value = to === NONE && !isOuter ? variable : context.frame.newSlot();
    context.move(node, variable, value);
    context.evaluate(right, value);
    return context.move(node, to, value);
  }
  if (visitEntryCopy(context, node, left, to)) return;
  const name = staticKey(left.property, left.computed);
  const constant = right.type === 'StringLiteral' ? constantOperand(context, name, right) : undefined;
  const value = constant ?? operand(context, right);
  storeMember(context, left, value, node).flags |= constant === undefined ? 0 : Flag.Exact;
  const property = left.computed ? undefined : name;
  if (property === 'innerHTML') spellOutMarkup(context, node, right);
  else if (property === 'send' || property === 'write')
    noteReplacedOutput(context, node, unwrap(left.object), property, value);
  else if (property && /^on[a-z]+$/.test(property))
    listen(context, node, unwrap(left.object), property.slice(2), value);
  context.move(node, to, value);
}

function visitDelete(context: Context, node: Node, { object, property, computed }: MemberExpression): void {
  const trap = context.emit(Code.Trap, node, NONE, operand(context, object), 'deleteProperty');
  const name = staticKey(property, computed);
  trap.key = name === undefined ? operand(context, property) : context.produce(Code.Text, property, NONE, name);
}

/** It stands for `this.constructor`, though it is there before `this` is. */
function visitNewTarget(context: Context, node: Node, to: Slot): void {
  const self = lookUp(context.scope, 'this');
  if (self) context.emit(Code.Load, node, to, slotOfBinding(context, self, node), 'constructor');
}

export function visitExpression(context: Context, outer: Node, to: Slot): void {
  const node = unwrap(outer);
  const { frame } = context;
  switch (node.type) {
    case 'Identifier':
      return context.move(node, to, readName(context, node.name, node));
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return visitMember(context, node, to);
    case 'CallExpression':
    case 'OptionalCallExpression':
      return visitCall(context, node, to);
    case 'BinaryExpression':
      return visitBinary(context, node);
    case 'AssignmentExpression':
      return visitAssignment(context, node, to);
    case 'ThisExpression':
      return context.move(node, to, slotOfKeyword(context, 'this', node));
    case 'NewExpression':
      return visitNew(context, node, to);
    case 'ObjectExpression':
      return visitObject(context, node, to);
    case 'ArrayExpression':
      return visitArray(context, node, to);
    case 'ArrowFunctionExpression':
      return visitFunction(context, node, 'arrow', to);
    case 'FunctionExpression':
      return visitFunction(context, node, 'function', to);
    case 'ClassExpression':
      return visitClass(context, node, to);
    case 'LogicalExpression':
      // What `a && b` gives of `a` is falsy, so no object.
      context.evaluate(node.left, node.operator === '&&' ? NONE : to);
      if (node.operator === '??') return context.inBranch(node.right).evaluate(node.right, to);
      return assuming(context.inBranch(node.right), node.left, node.operator === '&&').evaluate(node.right, to);
    case 'ConditionalExpression':
      context.evaluate(node.test, NONE);
      assuming(context.inBranch(node.consequent), node.test, true).evaluate(node.consequent, to);
      return assuming(context.inBranch(node.alternate), node.test, false).evaluate(node.alternate, to);
    case 'SequenceExpression':
      for (const part of node.expressions) context.evaluate(part, part === node.expressions.at(-1) ? to : NONE);
      return;
    case 'UnaryExpression': {
      const { operator, argument } = node;
      if (operator === 'delete' && argument.type === 'MemberExpression') visitDelete(context, node, argument);
      else if (operator === '+' || operator === '-') convertToNumber(context, argument);
      else context.evaluate(argument, NONE);
      return;
    }
    case 'UpdateExpression':
      context.evaluate(node.argument, NONE);
      return context.assign(node.argument, NONE);
    case 'TemplateLiteral':
      for (const part of node.expressions) convertToText(context, part);
      return;
    case 'TaggedTemplateExpression':
      return visitTag(context, node, to);
    case 'AwaitExpression':
      frame.firstAwait = Math.min(frame.firstAwait, node.end!);
      context.emit(Code.Await, node, to, operand(context, node.argument));
      return;
    case 'YieldExpression':
      frame.firstAwait = Math.min(frame.firstAwait, node.end!);
      if (node.delegate) {
        const { from } = context.emit(Code.Iterate, node, YIELD, operand(context, node.argument!));
        if (to !== NONE) context.emit(Code.Load, node, to, from, RETURNED);
      } else if (node.argument) context.evaluate(node.argument, YIELD);
      return;
    case 'JSXElement':
    case 'JSXFragment':
      return visitJsx(context, node);
    case 'MetaProperty':
      if (node.meta.name === 'new') visitNewTarget(context, node, to);
  }
}
