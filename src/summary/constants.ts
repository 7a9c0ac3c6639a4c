/**
 * Which strings of a literal are followed, as a key or an event's name: those of a message, and constants. By convention
 * a property with a capitalised name is one.
 */
import type { Context } from './context.js';
import { constantOf, exactOperand, isNameLike, unwrap } from './operands.js';
import { Code, Flag, NONE, type Slot, soughtKey } from './ops.js';
import { isFunction } from './tree.js';
import type { Node, ObjectExpression, ObjectProperty } from '@babel/types';

const CONSTANT_NAME = /^[A-Z]\w*$/;

const lettersOf = (text: string): string => text.replace(/[^a-z]/gi, '').toLowerCase();

/** `closed: 'panel-closed'` is there only to give the string a name. */
const spellsItsKey = (name: string, value: Node): boolean =>
  value.type === 'StringLiteral' &&
  name.length > 2 &&
  isNameLike(value.value) &&
  lettersOf(value.value).endsWith(lettersOf(name));

/** The slot of a constant's value, where that is or may be a string. Undefined for any other property. */
export function constantOperand(context: Context, name: string | undefined, value: Node): Slot | undefined {
  if (name === undefined || !(CONSTANT_NAME.test(name) || spellsItsKey(name, value))) return undefined;
  if (value.type === 'NumericLiteral' && name === name.toUpperCase())
    return context.produce(Code.Text, value, NONE, String(value.value));
  const isAlias = (value.type === 'Identifier' || value.type === 'MemberExpression') && name === name.toUpperCase();
  return value.type === 'StringLiteral' || isAlias ? exactOperand(context, value) : undefined;
}

/** It may be a constant, or a part of another message. */
export const mayBeString = ({ type }: Node): boolean => type === 'Identifier' || type === 'MemberExpression';

/** Nothing is looked up by these, and to change one should cost no solve. */
export const isStyling = (name: string): boolean => name === 'className' || name === 'class' || name === 'style';

/** A spread may overwrite whatever stands before it. */
export const isAfterSpreads = (member: Node, members: readonly Node[]): boolean =>
  !members.some((other) => other.start! > member.start! && 'argument' in other);

const holdsFunction = (member: Node): boolean => isFunction(member.type === 'ObjectProperty' ? member.value : member);

/** Defines a literal's property if it holds a string or a symbol that is followed. False if it is left to the caller. */
export function defineString(
  context: Context,
  object: Slot,
  literal: ObjectExpression,
  property: ObjectProperty,
  name: string,
): boolean {
  const value = unwrap(property.value);
  const define = (key: string, flags: number = 0): true => {
    context.define(property, object, key, exactOperand(context, value), Flag.Exact | flags);
    return true;
  };
  if (value.type === 'CallExpression' && constantOf(value) !== undefined) return define(name);
  const constant = constantOperand(context, name, value);
  if (constant !== undefined) context.define(property, object, name, constant, Flag.Exact);
  if (constant !== undefined || value.type !== 'StringLiteral' || isStyling(name)) return constant !== undefined;
  // An entry of a list is searched by its strings. Were they read as keys, a loop would file each entry under them all.
  if (literal.properties.some(holdsFunction)) define(soughtKey(name));
  else if (context.draft.messages.has(literal) && isAfterSpreads(property, literal.properties)) return define(name);
  // Any other `type` is one example of what data may have there.
  return name === 'type' && define(name, Flag.Guessed);
}
