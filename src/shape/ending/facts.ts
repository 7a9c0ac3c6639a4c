/** What the tests on the way to a call say of the values in it. */
import type { BinaryExpression, Node } from '@babel/types';
import { historyOf, withAliasedTests, type Event } from '../syntax/history.js';
import { isCall, isUndefined, lastNameOf } from '../syntax/nodes.js';
import { parentOf } from '../syntax/tree.js';
import { unalias } from '../syntax/variables.js';

export interface Quality {
  subject: Node;
  /** `present`: neither null nor undefined. `composite`: no string, whose elements are strings again. */
  is: 'present' | 'truthy' | 'composite' | 'not-blank';
}

export interface Order {
  high: Node;
  low: Node;
  strict: boolean;
}

export interface Facts {
  qualities: Quality[];
  orders: Order[];
  /** Pairs that were found to differ. */
  differences: [Node, Node][];
}

const TESTS_FOR_COMPOSITE = /^_*is(Array|Map|Set|Record|Dict|List|Node|\w*Obj(ect)?(Like)?)$/;

/** Of a longer run of tests, only both ends are read. To know less is safe. */
const MOST_TESTS = 80;

export function factsAt(site: Node, fn: Node): Facts {
  const facts: Facts = { qualities: [], orders: [], differences: [] };
  const history = historyOf(site, fn).filter(({ truth, equals }) => truth !== undefined || equals);
  const kept = history.filter((_, at) => at < MOST_TESTS / 2 || at >= history.length - MOST_TESTS / 2);
  for (const test of withAliasedTests(kept, unalias)) learn(test, facts);
  return facts;
}

function learn({ node, truth, equals }: Event, facts: Facts): void {
  if (equals) return learnEquality(node, equals, true, facts);
  if (node.type === 'BinaryExpression') return learnComparison(node, truth!, facts);
  if (!truth) return;
  facts.qualities.push({ subject: node, is: 'truthy' });
  if (isCall(node) && node.arguments[0] && TESTS_FOR_COMPOSITE.test(lastNameOf(node.callee) ?? '')) {
    facts.qualities.push({ subject: node.arguments[0], is: 'composite' });
  }
}

function learnComparison({ operator, left, right }: BinaryExpression, truth: boolean, facts: Facts): void {
  if (/^[<>]=?$/.test(operator)) {
    const [high, low] = operator.startsWith('>') === truth ? [left, right] : [right, left];
    facts.orders.push({ high, low, strict: (operator.length === 1) === truth });
  } else if (/^[=!]==?$/.test(operator)) {
    const areEqual = operator.startsWith('=') === truth;
    learnEquality(left, right, areEqual, facts);
    learnEquality(right, left, areEqual, facts);
  } else if (truth && (operator === 'instanceof' || operator === 'in')) {
    facts.qualities.push({ subject: operator === 'in' ? right : left, is: 'composite' });
  }
}

function learnEquality(written: Node, other: Node, areEqual: boolean, facts: Facts): void {
  const node = unalias(written);
  if (node.type === 'UnaryExpression' && node.operator === 'typeof') {
    if (other.type !== 'StringLiteral' || other.value !== (areEqual ? 'object' : 'string')) return;
    facts.qualities.push({ subject: node.argument, is: 'composite' });
  } else if (!areEqual) {
    facts.differences.push([written, other]);
    // `?.` gives undefined, so a test against null alone must be a loose one.
    const isLoose = /^[=!]=$/.test(operatorAbove(other));
    if (isUndefined(other) || (other.type === 'NullLiteral' && isLoose)) {
      facts.qualities.push({ subject: written, is: 'present' });
    }
    if (other.type === 'StringLiteral' && other.value === '')
      facts.qualities.push({ subject: written, is: 'not-blank' });
  }
}

function operatorAbove(node: Node): string {
  const parent = parentOf(node);
  return parent?.type === 'BinaryExpression' ? parent.operator : '';
}
