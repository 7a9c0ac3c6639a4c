/** `commands.find((command) => command.id === id)` gives the entries with that name, and no others. */
import type { CallExpression, Node, OptionalCallExpression } from '@babel/types';
import type { Context } from './context.js';
import { exactOperand, staticKey, unwrap } from './operands.js';
import { Code, Flag, NONE, type Op } from './ops.js';
import { isFunction, resultOf } from './tree.js';
import { namesBoundBy } from './walk.js';

/** The field of the callback's parameter that the expression is, as `entry.id` or as the `id` of `{ id }`. */
function fieldOf(entry: Node, node: Node): string | undefined {
  if (entry.type === 'Identifier') {
    const isOfEntry =
      node.type === 'MemberExpression' && node.object.type === 'Identifier' && node.object.name === entry.name;
    return isOfEntry ? staticKey(node.property, node.computed) : undefined;
  }
  if (entry.type !== 'ObjectPattern' || node.type !== 'Identifier') return undefined;
  const property = entry.properties.find(
    (each) => each.type === 'ObjectProperty' && each.value.type === 'Identifier' && each.value.name === node.name,
  );
  return property?.type === 'ObjectProperty' ? staticKey(property.key, property.computed) : undefined;
}

/** The field that a callback compares first, and the string or outer variable that it must equal. */
function soughtBy(callback: Node | undefined): [field: string, wanted: Node] | undefined {
  if (!callback || !isFunction(callback) || callback.params.length !== 1) return undefined;
  const entry = callback.params[0]!;
  let test = resultOf(callback);
  while (test?.type === 'LogicalExpression' && test.operator === '&&') test = test.left;
  if (test?.type !== 'BinaryExpression' || (test.operator !== '===' && test.operator !== '==')) return undefined;
  const [left, right] = [unwrap(test.left), unwrap(test.right)];
  const field = fieldOf(entry, left) ?? fieldOf(entry, right);
  const wanted = fieldOf(entry, left) === undefined ? left : right;
  const isOuter = wanted.type === 'Identifier' && !namesBoundBy(entry).includes(wanted.name);
  return field !== undefined && (isOuter || wanted.type === 'StringLiteral') ? [field, wanted] : undefined;
}

export function narrowSearch(context: Context, node: CallExpression | OptionalCallExpression, call: Op): void {
  const sought = call.to !== NONE && /^(find|findLast|filter)$/.test(call.name) && soughtBy(node.arguments[0]);
  if (!sought) return;
  const [field, wanted] = sought;
  // A callback's read may come later than the call, so it must not count as one that is sure to be made here.
  const value = exactOperand(context.inTry(), wanted);
  if (value === NONE) return;
  const move = context.emit(Code.Move, node, call.to, context.frame.newSlot(), field, value);
  move.flags |= Flag.Narrowed | Flag.Tested | Flag.Exact | (call.name === 'filter' ? Flag.OfElements : 0);
  call.to = move.from;
}
