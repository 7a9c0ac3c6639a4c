/** Gives an expression a slot at once, and queues whatever work is left in it. */
import type { ConditionalExpression, Node } from '@babel/types';
import type { Context } from './context.js';
import { Code, Flag, LONGEST_NAME, NONE, type Op, type Slot, WILDCARD } from './ops.js';
import { readName, slotOfKeyword } from './references.js';

/** Prose is neither a key nor the name of an event. */
const NAME_LIKE = new RegExp(`^\\S{1,${LONGEST_NAME}}$`);

export const isNameLike = (text: string): boolean => NAME_LIKE.test(text);

export const INSPECT_HOOK = '@@nodejs.util.inspect.custom@';

/** Looks through what only TypeScript or Flow sees. */
export function unwrap(outer: Node): Node {
  let node = outer;
  for (;;) {
    switch (node.type) {
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSNonNullExpression':
      case 'TSTypeAssertion':
      case 'TSInstantiationExpression':
      case 'TypeCastExpression':
      case 'ParenthesizedExpression':
        node = node.expression;
        break;
      default:
        return node;
    }
  }
}

export function operand(context: Context, outer: Node): Slot {
  const node = unwrap(outer);
  switch (node.type) {
    case 'Identifier':
      return readName(context, node.name, node);
    case 'ThisExpression':
      return slotOfKeyword(context, 'this', node);
    case 'Super':
      return slotOfKeyword(context, 'super.', node);
    case 'NumericLiteral':
    case 'StringLiteral':
    case 'BooleanLiteral':
    case 'NullLiteral':
    case 'RegExpLiteral':
    case 'BigIntLiteral':
      return NONE;
    case 'BinaryExpression':
    case 'UnaryExpression':
    case 'UpdateExpression':
    case 'TemplateLiteral':
      context.evaluate(node, NONE);
      return NONE;
    default: {
      const slot = context.frame.newSlot();
      context.evaluate(node, slot);
      return slot;
    }
  }
}

function isSymbol(node: Node): boolean {
  return node.type === 'Identifier' && node.name === 'Symbol';
}

/** The string or symbol that an expression spells out. */
export function constantOf(node: Node): string | undefined {
  switch (node.type) {
    case 'StringLiteral':
      return node.value;
    case 'TemplateLiteral':
      return node.expressions.length === 0 ? (node.quasis[0]!.value.cooked ?? undefined) : undefined;
    case 'MemberExpression': {
      const { object, property } = node;
      if (property.type !== 'Identifier') return undefined;
      if (isSymbol(object)) return `@@${property.name}`;
      const owner = object.type === 'MemberExpression' ? object.property : object;
      return property.name === 'custom' && owner.type === 'Identifier' && owner.name === 'inspect'
        ? INSPECT_HOOK
        : undefined;
    }
    case 'CallExpression': {
      const { callee } = node;
      const [text] = node.arguments;
      const description = text?.type === 'StringLiteral' ? text.value : '';
      if (isSymbol(callee)) return `@@${description}@${node.start}`;
      return callee.type === 'MemberExpression' && isSymbol(callee.object) && description
        ? `@@${description}@`
        : undefined;
    }
    default:
      return undefined;
  }
}

/** The known start and end of a string that is put together at run time. */
function patternOf(node: Node): string | undefined {
  let first: string | undefined;
  let last: string | undefined;
  if (node.type === 'TemplateLiteral') {
    first = node.quasis[0]!.value.cooked ?? '';
    last = node.quasis.at(-1)!.value.cooked ?? '';
  } else if (node.type === 'BinaryExpression' && node.operator === '+') {
    let left: Node = node.left;
    while (left.type === 'BinaryExpression' && left.operator === '+') left = left.left;
    first = constantOf(left);
    last = constantOf(node.right);
  }
  return first || last ? `${first ?? ''}${WILDCARD}${last ?? ''}` : undefined;
}

/** The variable or property that is all that a pattern leaves open, as in `change:${name}`. */
function gapIn(node: Node): Node | undefined {
  const parts =
    node.type === 'TemplateLiteral'
      ? node.expressions
      : node.type === 'BinaryExpression'
        ? [node.left, node.right].filter((part) => part.type !== 'StringLiteral')
        : [];
  return parts.length === 1 && (parts[0]!.type === 'Identifier' || parts[0]!.type === 'MemberExpression')
    ? parts[0]
    : undefined;
}

/** `isOpen ? 'show' : 'hide'` is either string. Undefined unless every outcome is written out. */
function choiceOperand(context: Context, choice: ConditionalExpression): Slot | undefined {
  const [tests, texts]: [Node[], string[]] = [[], []];
  const pending: Node[] = [choice];
  for (const node of pending) {
    if (node.type === 'ConditionalExpression') {
      tests.push(node.test);
      pending.push(node.consequent, node.alternate);
    } else if (node.type === 'StringLiteral' && NAME_LIKE.test(node.value)) texts.push(node.value);
    else return undefined;
  }
  for (const test of tests) (test === choice.test ? context : context.inBranch(test)).evaluate(test, NONE);
  const slot = context.frame.newSlot();
  for (const text of texts) context.emit(Code.Text, choice, slot, NONE, text);
  return slot;
}

/** As `operand`, where a string matters too: it may become a key or name an event. */
export function exactOperand(context: Context, outer: Node): Slot {
  const node = unwrap(outer);
  if (node.type === 'ConditionalExpression') return choiceOperand(context, node) ?? operand(context, node);
  const constant = constantOf(node);
  const text = constant ?? patternOf(node);
  if (text === undefined || !(NAME_LIKE.test(text) || text.startsWith('@@'))) return operand(context, node);
  const op = context.emit(Code.Text, node, context.frame.newSlot(), NONE, text);
  const gap = constant === undefined ? gapIn(node) : undefined;
  if (gap) op.key = operand(context, gap);
  if (op.key !== NONE) context.emit(Code.Coerce, gap!, NONE, op.key, 'toString');
  else if (constant === undefined) context.evaluate(node, NONE);
  return op.to;
}

/** Undefined where the key is known only at run time. */
export function staticKey(key: Node, computed: boolean | null | undefined): string | undefined {
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  if (key.type === 'Identifier') return computed ? undefined : key.name;
  if (key.type === 'NumericLiteral') return String(key.value);
  return constantOf(unwrap(key));
}

/** The keys that are written out, as a copy lists those that it leaves behind. */
export const keysOf = (properties: readonly Node[]): string =>
  properties
    .flatMap((each) => ('key' in each ? (staticKey(each.key, 'computed' in each && each.computed) ?? []) : []))
    .join(WILDCARD);

export function setKey(context: Context, op: Op, key: Node, computed: boolean | null | undefined): Op {
  const name = staticKey(key, computed);
  if (name !== undefined) op.name = name;
  else {
    op.key = exactOperand(context, key);
    op.flags |= Flag.Computed;
  }
  return op;
}
