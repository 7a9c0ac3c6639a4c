/** The methods and properties that object literals and classes define. */
import type {
  ArrayExpression,
  ClassMethod,
  ClassPrivateMethod,
  Node,
  ObjectExpression,
  ObjectMethod,
} from '@babel/types';
import { constantOperand, defineString, isAfterSpreads, mayBeString } from './constants.js';
import type { Context } from './context.js';
import { visitFunction } from './functions.js';
import { keysOf, operand, setKey, staticKey, unwrap } from './operands.js';
import { Code, Flag, getterKey, NONE, setterKey, type Slot, soughtKey, TUPLE_SIZE } from './ops.js';
import { slotOfGlobal } from './references.js';
import { Binding, Scope } from './scope.js';
import { resultOf } from './tree.js';

type Keyed = Node & { key: Node; computed?: boolean | null };

export function definingMember(context: Context, owner: string, member: Keyed, value: Node): Context {
  const { key } = member;
  const known = staticKey(key, member.computed);
  const spelled = known === undefined || known.startsWith('@@');
  const name = spelled ? `[${context.draft.code.slice(key.start!, Math.min(key.end!, key.start! + 40))}]` : known;
  return context.defining(owner ? `${owner}${spelled ? '' : '.'}${name}` : name, member.start!, value, key);
}

export function defineMember(context: Context, object: Slot, member: Keyed, value: Slot, flags = 0): void {
  if (value === NONE && !member.computed) return;
  const store = context.emit(Code.Store, member.key, NONE, object, '', value);
  setKey(context, store, member.key, member.computed).flags |= Flag.Define | flags;
}

export function defineMethod(
  context: Context,
  object: Slot,
  owner: string,
  method: ObjectMethod | ClassMethod | ClassPrivateMethod,
): Slot {
  const closure = context.frame.newSlot();
  const kind = method.kind === 'get' ? 'getter' : method.kind === 'set' ? 'setter' : 'method';
  visitFunction(definingMember(context, owner, method, method), method, kind, closure);
  const name = staticKey(method.key, method.computed);
  const result = kind === 'getter' ? resultOf(method) : undefined;
  const constant = result?.type === 'StringLiteral' ? constantOperand(context, name, result) : undefined;
  if (kind === 'method') defineMember(context, object, method, closure);
  else if (constant !== undefined) context.define(method.key, object, name!, constant, Flag.Exact);
  else if (name === undefined) context.evaluate(method.key, NONE);
  else {
    context.draft.summary.accessors.push(name);
    context.define(method.key, object, kind === 'getter' ? getterKey(name) : setterKey(name), closure);
  }
  return closure;
}

/** In a literal's method, `super` is whatever prototype the literal has or is given. */
function withSuper(context: Context, object: Slot, method: ObjectMethod): Context {
  const { code, mentionsSuper } = context.draft;
  if (!mentionsSuper || !code.slice(method.start!, method.end!).includes('super')) return context;
  const reflection = slotOfGlobal(context, 'Object', method);
  const lookup = context.emit(Code.Invoke, method.key, context.frame.newSlot(), reflection, 'getPrototypeOf');
  lookup.args = [object];
  const scope = new Scope(context.scope, method.start!);
  scope.names.set('super.', new Binding(context.frame, lookup.to, undefined));
  return context.inScope(scope);
}

export function visitObject(context: Context, node: ObjectExpression, to: Slot): void {
  const isMessage = context.draft.messages.has(node);
  const literal = context.emit(Code.Object, node, context.frame.newSlot(), NONE);
  const object = literal.to;
  if (isMessage) literal.flags |= Flag.Exact;
  const owner = context.definition.value === node ? context.definition.name : '';
  context.move(node, to, object);
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') {
      const later = node.properties.length > 256 ? [] : node.properties.slice(node.properties.indexOf(property) + 1);
      context.emit(Code.Copy, property, NONE, object, keysOf(later), operand(context, property.argument));
    } else if (property.type === 'ObjectMethod') {
      defineMethod(withSuper(context, object, property), object, owner, property);
    } else {
      const value = unwrap(property.value);
      const name = staticKey(property.key, property.computed);
      if (name !== undefined && defineString(context, object, node, property, name)) continue;
      if (value.type === 'StringLiteral') continue;
      const isPlain = value.type === 'Identifier' || value.type === 'NumericLiteral';
      const slot = operand(isPlain ? context : definingMember(context, owner, property, value), value);
      const isString = isMessage && mayBeString(value);
      const isFinal = isString && isAfterSpreads(property, node.properties);
      if (name === '__proto__') context.emit(Code.Inherit, property, NONE, object, '', slot);
      else defineMember(context, object, property, slot, isFinal ? Flag.Exact : 0);
      // `{ name, listener, ...options }` is still searched by its name.
      if (isString && !isFinal && name !== undefined)
        context.define(property, object, soughtKey(name), slot, Flag.Exact);
    }
  }
}

export function visitArray(context: Context, node: ArrayExpression, to: Slot): void {
  const array = context.produce(Code.Array, node);
  context.move(node, to, array);
  let isTuple = true;
  for (const [index, element] of node.elements.entries()) {
    if (!element) continue;
    const isSpread = element.type === 'SpreadElement';
    isTuple &&= !isSpread && index < TUPLE_SIZE;
    const slot = isSpread
      ? context.produce(Code.Iterate, element, operand(context, element.argument))
      : operand(context, element);
    context.define(element, array, isTuple ? String(index) : '', slot, isTuple ? 0 : Flag.Computed);
  }
}
