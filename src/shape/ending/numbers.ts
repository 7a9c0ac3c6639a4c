/** Reads the arithmetic that divides a number, and the constant bounds that tests put on one. */
import type { Node } from '@babel/types';
import { isCall, numberOf } from '../syntax/nodes.js';
import { outerNameOf, unalias } from '../syntax/variables.js';
import type { Facts } from './facts.js';

export interface Division {
  dividend: Node;
  divisor: number;
  roundsDown: boolean;
}

/** `n / 2`, `Math.floor(n / 2)`, `n / 2 | 0` or `n >> 1`, by any constant of at least 2. */
export function divisionOf(written: Node): Division | undefined {
  let node = unalias(written);
  let roundsDown = false;
  if (isCall(node) && /^Math\.(floor|trunc)$/.test(outerNameOf(node) ?? '') && node.arguments[0]) {
    [node, roundsDown] = [node.arguments[0], true];
  } else if (node.type === 'BinaryExpression' && node.operator === '|' && numberOf(node.right) === 0) {
    [node, roundsDown] = [node.left, true];
  }
  if (node.type !== 'BinaryExpression') return undefined;
  const by = numberOf(node.right) ?? 0;
  if (/^>>>?$/.test(node.operator) && by >= 1 && by < 32)
    return { dividend: node.left, divisor: 2 ** Math.floor(by), roundsDown: true };
  return node.operator === '/' && by >= 2 ? { dividend: node.left, divisor: by, roundsDown } : undefined;
}

/** The two ends in `(a + b) >> 1` or `a + ((b - a) >> 1)`, however the half is rounded down. */
export function endsOfMidpoint(written: Node): [Node, Node] | undefined {
  const node = unalias(written);
  const isSum = node.type === 'BinaryExpression' && node.operator === '+';
  const half = divisionOf(isSum ? node.right : node);
  if (half?.divisor !== 2 || !half.roundsDown || half.dividend.type !== 'BinaryExpression') return undefined;
  const { operator, left, right } = half.dividend;
  if (!isSum) return operator === '+' ? [left, right] : undefined;
  const isFromLow = node.left.type === 'Identifier' && right.type === 'Identifier' && node.left.name === right.name;
  return operator === '-' && isFromLow ? [right, left] : undefined;
}

export interface Floor {
  value: number;
  strict: boolean;
}

/** The constants that the tests show a value to be above. */
export function floorsOf(isSubject: (node: Node) => boolean, { orders }: Facts): Floor[] {
  return orders.flatMap(({ high, low, strict }) => {
    const value = numberOf(unalias(low));
    return value !== undefined && isSubject(high) ? [{ value, strict }] : [];
  });
}

/** The least that a length can be after the tests. */
export function leastLength(isLength: (node: Node) => boolean, facts: Facts): number {
  let least = facts.qualities.some(({ subject, is }) => is === 'truthy' && isLength(subject)) ? 1 : 0;
  for (const { value, strict } of floorsOf(isLength, facts)) {
    least = Math.max(least, strict ? Math.floor(value) + 1 : Math.ceil(value));
  }
  const excluded = new Set(facts.differences.filter(([node]) => isLength(node)).map(([, other]) => numberOf(other)));
  while (excluded.has(least)) least++;
  return least;
}
