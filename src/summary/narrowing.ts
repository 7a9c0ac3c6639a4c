/** What a cast, or a test that the code has passed, says that a receiver is. */
import type { Node } from '@babel/types';
import type { Context, Narrowing } from './context.js';
import { operand, unwrap } from './operands.js';
import { Code, Flag, NONE, type Slot } from './ops.js';
import { narrow } from './references.js';
import { type Binding, lookUp } from './scope.js';
import { dottedName, typeNamesOf } from './type-names.js';
import { isPrimitiveType } from './types.js';

/** `node`, `this.left` or `pair.left.value`, and the variable that it starts from. */
function subjectOf(context: Context, outer: Node): [path: string, root: Binding | undefined] | undefined {
  let [node, path] = [unwrap(outer), ''];
  while (node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression') {
    path = `${node.computed ? '[' : '.'}${context.draft.code.slice(node.property.start!, node.property.end!)}${path}`;
    node = unwrap(node.object);
  }
  const name = node.type === 'ThisExpression' ? 'this' : node.type === 'Identifier' ? node.name : undefined;
  return name === undefined ? undefined : [name + path, lookUp(context.scope, name)];
}

/** The tested expression and its type, where the comparison has that outcome. */
function testedBy(node: Node, outcome: boolean): [subject: Node, type: string] | undefined {
  if (node.type !== 'BinaryExpression') return undefined;
  const { operator, left, right } = node;
  if (operator === 'instanceof') {
    const name = outcome ? dottedName(right) : undefined;
    return name === undefined || name === 'Object' || name === 'Function' ? undefined : [left, name];
  }
  if (left.type !== 'UnaryExpression' || left.operator !== 'typeof' || right.type !== 'StringLiteral') return undefined;
  return operator.startsWith(outcome ? '==' : '!=') && isPrimitiveType(right.value)
    ? [left.argument, right.value]
    : undefined;
}

/** `entry.signal === signal` picks, from a list that serves several objects, the entries of one. */
function matchedBy(context: Context, node: Node, outcome: boolean): Omit<Narrowing, 'outer'> | undefined {
  if (node.type !== 'BinaryExpression' || node.operator !== (outcome ? '===' : '!==')) return undefined;
  const [left, right] = node.right.type === 'MemberExpression' ? [node.right, node.left] : [node.left, node.right];
  if (left.type !== 'MemberExpression' || left.computed || left.object.type !== 'Identifier') return undefined;
  if (left.property.type !== 'Identifier' || (right.type !== 'Identifier' && right.type !== 'ThisExpression'))
    return undefined;
  const [path, root] = subjectOf(context, left.object)!;
  const [, other] = subjectOf(context, right)!;
  if (!root || !other || root.request >= 0 || other.request >= 0 || narrowingOf(context, left.object)?.type)
    return undefined;
  return { path, root, type: '', constructedBy: undefined, match: [left.property.name, other] };
}

/** `node instanceof Group` was false. Only a class of the program has instances that could be kept out. */
function excludedBy(context: Context, node: Node, outcome: boolean): Omit<Narrowing, 'outer'> | undefined {
  if (outcome || node.type !== 'BinaryExpression' || node.operator !== 'instanceof') return undefined;
  const [left, right] = [unwrap(node.left), unwrap(node.right)];
  if (left.type !== 'Identifier' || right.type !== 'Identifier') return undefined;
  const [root, constructedBy] = [lookUp(context.scope, left.name), lookUp(context.scope, right.name)];
  return root && constructedBy && { path: left.name, root, type: right.name, constructedBy, hasFailed: true };
}

/** A chain of tests is read anew for each of its links, so only its end is. */
const MOST_TESTS = 12;

/** The context of code that runs only if the test had that outcome. */
export function assuming(context: Context, test: Node, outcome: boolean): Context {
  if (test.type !== 'BinaryExpression' && test.type !== 'UnaryExpression' && test.type !== 'LogicalExpression')
    return context;
  let { narrowing } = context;
  const pending: [Node, boolean][] = [[test, outcome]];
  for (const [node, holds] of pending) {
    if (pending.length > MOST_TESTS) break;
    if (node.type === 'UnaryExpression' && node.operator === '!') pending.push([node.argument, !holds]);
    else if (node.type === 'LogicalExpression' && node.operator === (holds ? '&&' : '||'))
      pending.push([node.left, holds], [node.right, holds]);
    const matched = matchedBy(context, node, holds) ?? excludedBy(context, node, holds);
    if (matched) narrowing = { ...matched, outer: narrowing };
    const tested = testedBy(node, holds);
    const subject = tested && subjectOf(context, tested[0]);
    if (!subject) continue;
    const [path, root] = subject;
    narrowing = { path, root, type: tested[1], constructedBy: lookUp(context.scope, tested[1]), outer: narrowing };
  }
  return narrowing === context.narrowing ? context : context.narrowed(narrowing);
}

const EXITS = new Set(['ReturnStatement', 'ThrowStatement', 'ContinueStatement', 'BreakStatement']);

export function endsInExit(statement: Node | undefined): boolean {
  const last = statement?.type === 'BlockStatement' ? statement.body.at(-1) : statement;
  return last !== undefined && EXITS.has(last.type);
}

/** Queues statements that run in turn. After `if (!test) return`, the test holds. */
export function executeAll(first: Context, statements: Node[]): void {
  let context = first;
  for (const statement of statements) {
    context.execute(statement);
    if (statement.type === 'IfStatement' && !statement.alternate && endsInExit(statement.consequent))
      context = assuming(context, statement.test, false);
  }
}

function narrowingOf(context: Context, node: Node): Narrowing | undefined {
  const subject = context.narrowing && subjectOf(context, node);
  let narrowing = subject && context.narrowing;
  while (narrowing && (narrowing.hasFailed || narrowing.path !== subject![0] || narrowing.root !== subject![1]))
    narrowing = narrowing.outer;
  return narrowing;
}

/** The type in the outermost cast round an expression. */
export function castOf(outer: Node): Node | undefined {
  let node = outer;
  while (node.type === 'TSNonNullExpression' || node.type === 'ParenthesizedExpression') node = node.expression;
  return node.type === 'TSAsExpression' || node.type === 'TSTypeAssertion' ? node.typeAnnotation : undefined;
}

/** As `operand`, for what a property is read from. Where the code says more of it here, it gets a slot of its own. */
export function receiverOperand(context: Context, node: Node): Slot {
  const whole = operand(context, node);
  const cast = castOf(node);
  if ((!cast && !context.narrowing) || whole === NONE) return whole;
  const { type } = unwrap(node);
  if (type === 'ThisExpression') return whole;
  if (!cast) {
    // A plain variable is narrowed wherever it is read.
    const narrowing = type === 'Identifier' ? undefined : narrowingOf(context, node);
    return narrowing ? narrow(context, node, whole, narrowing).to : whole;
  }
  const types = typeNamesOf(context.draft, cast);
  if (types.length === 0) return whole;
  const move = context.emit(Code.Move, node, context.frame.newSlot(), whole);
  move.flags |= Flag.Narrowed;
  context.frame.summary.typed.push({ slot: move.to, field: '', types });
  return move.to;
}
