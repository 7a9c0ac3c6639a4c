/** Sends a value to whatever stands left of `=`, or in a parameter list. */
import type { ArrayPattern, MemberExpression, Node, ObjectPattern } from '@babel/types';
import type { Context } from './context.js';
import { keysOf, operand, setKey, unwrap } from './operands.js';
import { Code, Flag, NONE, type Op, type Slot, TUPLE_SIZE } from './ops.js';
import { writeName } from './references.js';

export function storeMember(context: Context, node: MemberExpression, value: Slot, whole: Node = node): Op {
  const object = operand(context, node.object);
  return setKey(context, context.emit(Code.Store, whole, NONE, object, '', value), node.property, node.computed);
}

/** A slot whose values go to the pattern. */
export function slotFeeding(context: Context, pattern: Node): Slot {
  if (pattern.type === 'Identifier') return writeName(context, pattern.name, pattern);
  const slot = context.frame.newSlot();
  context.assign(pattern, slot);
  return slot;
}

function destructureObject(context: Context, node: ObjectPattern, source: Slot): void {
  for (const property of node.properties) {
    if (property.type === 'RestElement') {
      const rest = context.produce(Code.Object, property);
      context.emit(Code.Copy, property, NONE, rest, keysOf(node.properties), source);
      context.assign(property.argument, rest);
    } else {
      const load = context.emit(Code.Load, property, slotFeeding(context, property.value), source);
      setKey(context, load, property.key, property.computed).flags |= Flag.Pattern;
    }
  }
}

function destructureArray(context: Context, node: ArrayPattern, source: Slot): void {
  for (const [index, element] of node.elements.entries()) {
    if (element?.type === 'RestElement') {
      const rest = context.produce(Code.Array, element);
      const elements = context.frame.newSlot();
      for (let position = Math.min(index, TUPLE_SIZE); position <= TUPLE_SIZE; position++)
        context.emit(Code.Iterate, node, elements, source, String(position));
      context.define(element, rest, '', elements, Flag.Computed);
      context.assign(element.argument, rest);
    } else if (element) {
      context.emit(Code.Iterate, node, slotFeeding(context, element), source, String(Math.min(index, TUPLE_SIZE)));
    }
  }
}

export function visitPattern(context: Context, outer: Node, source: Slot): void {
  const node = unwrap(outer);
  switch (node.type) {
    case 'Identifier':
      return context.move(node, writeName(context, node.name, node), source);
    case 'MemberExpression':
      return void storeMember(context, node, source);
    case 'ObjectPattern':
      return destructureObject(context, node, source);
    case 'ArrayPattern':
      return destructureArray(context, node, source);
    case 'AssignmentPattern': {
      const { left, right } = node;
      const target = slotFeeding(context, left);
      const named =
        left.type === 'Identifier' ? context.defining(left.name, node.start!, unwrap(right), left) : context;
      context.move(node, target, source, right.type === 'StringLiteral' ? Flag.Exact : 0);
      named.inBranch(right).evaluate(right, target);
    }
  }
}
