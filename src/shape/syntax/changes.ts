/** The places where code changes an object or an outer variable. */
import type { Node } from '@babel/types';
import { callsAt } from './body.js';
import { MUTATORS } from './builtins.js';
import { isCall, isMember, keyOf, methodOf, receiverOf } from './nodes.js';
import { outerNameOf, writerOf } from './variables.js';

export interface Change {
  /** The object that is changed. */
  target: Node;
  /** The property that is written, where the code names it. */
  key?: string;
  /** The built-in that makes the change. */
  method?: string;
  /** The assignment, update, `delete` or call. */
  writer: Node;
}

const CHANGES_ITS_ARGUMENT =
  /^(Object\.(assign|defineProperty|defineProperties|setPrototypeOf)|Reflect\.(set|defineProperty))$/;

export function changeAt(node: Node): Change | undefined {
  if (isMember(node)) {
    const writer = writerOf(node);
    const key = keyOf(node);
    return writer && { target: node.object, key: /^\d+$/.test(key ?? '') ? undefined : key, writer };
  }
  if (!isCall(node) || callsAt(node).some((call) => call.form === 'call' && !call.guessed)) return undefined;
  const outer = outerNameOf(node) ?? '';
  if (CHANGES_ITS_ARGUMENT.test(outer))
    return node.arguments[0] && { target: node.arguments[0], method: outer, writer: node };
  const method = methodOf(node) ?? '';
  return MUTATORS.has(method) ? { target: receiverOf(node)!, method, writer: node } : undefined;
}
