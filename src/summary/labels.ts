/**
 * The strings that a literal is written with, such as the `name` of `<Icon name="close" />`. They do not flow, or they
 * would multiply the contexts. The literal's operation lists them, for the few places that look something up by one.
 */
import type { JSXOpeningElement, Node, ObjectExpression } from '@babel/types';
import { isNameLike, staticKey } from './operands.js';
import { type Op, WILDCARD } from './ops.js';

/** Changing one of these should cost no solve. */
const STYLING = /^(class|className|style)$/;

function keyOf(member: Node): string | undefined {
  if (member.type === 'JSXAttribute') return member.name.type === 'JSXIdentifier' ? member.name.name : undefined;
  return member.type === 'ObjectProperty' ? staticKey(member.key, member.computed) : undefined;
}

export function labelsOf(members: ObjectExpression['properties'] | JSXOpeningElement['attributes']): string {
  let labels = '';
  for (const member of members) {
    // A spread may overwrite all that stands before it.
    if (!('value' in member)) labels = 'argument' in member ? '' : labels;
    else if (member.value?.type === 'StringLiteral' && isNameLike(member.value.value)) {
      const key = keyOf(member);
      if (key !== undefined && !STYLING.test(key)) labels += `${WILDCARD}${key} ${member.value.value}`;
    }
  }
  return labels;
}

export function labelOf({ name: labels }: Op, key: string): string | undefined {
  const at = labels === '' ? -1 : labels.indexOf(`${WILDCARD}${key} `);
  return at < 0 ? undefined : labels.slice(at + key.length + 2).split(WILDCARD, 1)[0];
}
