/** Keeps the result of a call in a variable, for the calls that repeat it. */
import type { NodePath } from '@babel/traverse';
import type { CallExpression, Node } from '@babel/types';
import { aboveDirectives } from '../comments.js';
import { CONTINUES_A_LINE, spanOf, type Draft } from '../draft.js';
import { withoutTypes } from '../functions.js';
import { startsItsLine } from '../layout.js';
import { ownerOf, pathsBetween, type CallPath, type FunctionPath } from '../paths.js';
import { Refusal } from '../result.js';
import { canHoist, commonAncestor, dominates } from './order.js';

function lastWord(node: Node): string {
  const inner = withoutTypes(node);
  const word = inner.type === 'MemberExpression' && !inner.computed ? inner.property : inner;
  return word.type === 'Identifier' ? word.name : word.type === 'PrivateName' ? word.id.name : '';
}

/** `highestLeft` for `highest(tree.left)`, else `highestResult`. */
function nameFor({ callee, arguments: [first] }: CallExpression): string {
  const word = (first?.type === 'MemberExpression' && !first.computed && lastWord(first)) || 'result';
  return `${lastWord(callee) || 'call'}${word[0]!.toUpperCase()}${word.slice(1)}`;
}

/** The constant that already holds the result, if every repeat can see it. */
function existingName(first: CallPath, repeats: CallPath[]): string | undefined {
  const { parent } = first;
  if (parent.type !== 'VariableDeclarator' || parent.id.type !== 'Identifier') return undefined;
  const { name } = parent.id;
  const binding = first.scope.getBinding(name);
  return binding?.constant && repeats.every(({ scope }) => scope.getBinding(name) === binding) ? name : undefined;
}

/** The statement to declare the variable in front of. Undefined where the function's body is an expression. */
function anchorOf(first: CallPath, repeats: CallPath[], fn: FunctionPath): NodePath | undefined {
  const last = repeats.reduce((a, b) => (a.node.end! > b.node.end! ? a : b));
  const common = commonAncestor(first, last);
  const isInSight = ({ parent }: NodePath): boolean =>
    parent.start! <= common.node.start! && common.node.end! <= parent.end!;
  return pathsBetween(first, fn).find((path) => path.isStatement() && path.inList && isInSight(path));
}

export function checkReusable(first: CallPath, repeat: CallPath): void {
  const fn = ownerOf(first);
  if (!fn?.isFunction() || ownerOf(repeat)?.node !== fn.node || first.node.start! < fn.node.body.start!) {
    throw new Refusal('the two calls are not in the body of one function');
  }
  if (!dominates(first, repeat)) throw new Refusal('no single earlier call is plainly made on every way to this one');
}

/** `name`, and the comments that stood inside the call. */
function standIn(draft: Draft, call: Node, name: string): string {
  const comments = draft.commentsIn(spanOf(call));
  const ended = comments.map((text) => (text.startsWith('//') ? text + draft.newLineAt(call.start!) : text));
  return [name, ...ended].join(' ');
}

function declareBefore(draft: Draft, anchor: Node, declaration: () => string): void {
  const { code } = draft;
  const span = { start: aboveDirectives(code, draft.comments, anchor.start!), end: anchor.end! };
  const hasOwnLine = startsItsLine(code, span.start);
  const gap = hasOwnLine ? draft.newLineAt(span.start) : ' ';
  draft.replace(span, () => {
    const end = hasOwnLine && !CONTINUES_A_LINE.test(draft.text(anchor)) ? draft.semicolon : ';';
    return declaration() + end + gap + draft.text(span);
  });
}

/** Each of `repeats` must have passed `checkReusable`. Where first calls nest, take the outer one first. */
export function reuseResult(draft: Draft, first: CallPath, repeats: CallPath[]): void {
  const fn = ownerOf(first) as FunctionPath;
  const existing = existingName(first, repeats);
  const name = existing ?? draft.newName(fn.node, nameFor(first.node));
  for (const { node } of repeats) draft.replace(spanOf(node), () => standIn(draft, node, name));
  if (existing) return;

  const anchor = anchorOf(first, repeats, fn);
  const hoists = !!anchor && canHoist(first, anchor);
  const statement = first.getStatementParent()!;
  const couldRunOn = statement.inList && statement.node.start === first.node.start;
  let declaration = `let ${name}`;
  draft.replace(spanOf(first.node), () => {
    const assignment = `${name} = ${draft.text(first.node)}`;
    if (hoists) declaration = `const ${assignment}`;
    return hoists ? name : `${couldRunOn ? ';' : ''}(${assignment})`;
  });
  if (anchor) declareBefore(draft, anchor.node, () => declaration);
  else draft.declareInArrow(fn.node, declaration);
}
