/** Loops that copy a table entry by entry, each under its own name. */
import type { AssignmentExpression, MemberExpression, Node } from '@babel/types';
import type { Context } from './context.js';
import { operand, staticKey, unwrap } from './operands.js';
import { Code, NONE, type Slot } from './ops.js';
import { slotOfBinding } from './references.js';
import { Binding, lookUp } from './scope.js';
import { dottedName } from './type-names.js';

/** Notes that `[key, value]` is given each of `Object.entries(table)`. */
export function noteEntries(context: Context, pattern: Node | undefined, list: Node): void {
  if (pattern?.type !== 'ArrayPattern' || list.type !== 'CallExpression') return;
  const [key, value] = pattern.elements;
  const table = list.arguments[0] && unwrap(list.arguments[0]);
  if (!key || !value || dottedName(list.callee) !== 'Object.entries' || !dottedName(table)) return;
  context.draft.entries.set(value, { key, table: new Binding(context.frame, operand(context, table!), undefined) });
}

/** `method.bind(target)`, left in the target, is as good as the method. */
function withoutBinding(context: Context, target: Node, value: Node): Node {
  if (value.type !== 'CallExpression' || value.arguments.length !== 1) return value;
  const { callee } = value;
  if (callee.type !== 'MemberExpression' || staticKey(callee.property, callee.computed) !== 'bind') return value;
  const textOf = ({ start, end }: Node): string => context.draft.code.slice(start!, end!);
  return textOf(unwrap(value.arguments[0]!)) === textOf(unwrap(target)) ? unwrap(callee.object) : value;
}

/** The table that `target[key] = table[key]` reads, however the entry is spelled. */
function tableOf(context: Context, left: MemberExpression, right: Node): Slot | undefined {
  const key = left.computed ? unwrap(left.property) : undefined;
  if (key?.type !== 'Identifier') return undefined;
  if (right.type === 'MemberExpression') {
    const sameKey = right.computed ? unwrap(right.property) : undefined;
    return sameKey?.type === 'Identifier' && sameKey.name === key.name ? operand(context, right.object) : undefined;
  }
  const id = right.type === 'Identifier' ? lookUp(context.scope, right.name)?.id : undefined;
  const entry = id && context.draft.entries.get(id);
  return entry && entry.key === lookUp(context.scope, key.name)?.id
    ? slotOfBinding(context, entry.table, right)
    : undefined;
}

/** Such an assignment copies properties, and does not mix them. */
export function visitEntryCopy(
  context: Context,
  node: AssignmentExpression,
  left: MemberExpression,
  to: Slot,
): boolean {
  const table = tableOf(context, left, withoutBinding(context, left.object, unwrap(node.right)));
  if (table === undefined) return false;
  const copy = context.emit(Code.Copy, node, NONE, operand(context, left.object), '', table);
  context.frame.copiesEntries = true;
  copy.key = operand(context, left.property);
  if (to !== NONE) context.emit(Code.Iterate, node, to, table);
  return true;
}
