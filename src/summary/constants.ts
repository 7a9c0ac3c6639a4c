/** By convention a property with a capitalised name is a constant, so its string can be trusted as a key or an event's name. */
import type { Context } from './context.js';
import { exactOperand, isNameLike } from './operands.js';
import type { Slot } from './ops.js';
import type { Node } from '@babel/types';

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
  const isAlias = (value.type === 'Identifier' || value.type === 'MemberExpression') && name === name.toUpperCase();
  return value.type === 'StringLiteral' || isAlias ? exactOperand(context, value) : undefined;
}
