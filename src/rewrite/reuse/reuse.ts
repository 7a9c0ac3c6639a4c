/** Keeps the result of a call in a variable, for the calls that repeat it. */
import type { NodePath } from '@babel/traverse';
import type { Node } from '@babel/types';
import { aboveDirectives } from '../comments.js';
import { CONTINUES_A_LINE, type Draft } from '../draft.js';
import { unwrap } from '../../summary/operands.js';
import { startsItsLine } from '../layout.js';
import { ownerOf, pathsBetween, type FunctionPath } from '../paths.js';
import { canHoist } from './hoist.js';
import { spanOf } from '../../summary/tree.js';

const isMember = (node: Node): node is Node & { property: Node; computed: boolean } =>
  node.type.endsWith('MemberExpression');

function lastWord(node: Node): string {
  const inner = unwrap(node);
  const word = isMember(inner) && !inner.computed ? inner.property : inner;
  return word.type === 'Identifier' ? word.name : word.type === 'PrivateName' ? word.id.name : '';
}

/** `highestLeft` for `highest(tree.left)` and for `tree.left.highest`, else `highestResult`. */
function nameFor(call: Node): string {
  const callee = 'callee' in call ? call.callee : call;
  const subjects = [...('arguments' in call ? call.arguments : []), ...('object' in callee ? [callee.object] : [])];
  const subject = subjects.map(unwrap).find(isMember);
  const word = (subject && lastWord(subject)) || 'result';
  return `${lastWord(callee) || 'call'}${word[0]!.toUpperCase()}${word.slice(1)}`;
}

/** The constant that already holds the result, if every repeat can see it. */
function existingName(first: NodePath, repeats: NodePath[]): string | undefined {
  const { parent } = first;
  if (parent.type !== 'VariableDeclarator' || parent.id.type !== 'Identifier') return undefined;
  const { name } = parent.id;
  const binding = first.scope.getBinding(name);
  return binding?.constant && repeats.every(({ scope }) => scope.getBinding(name) === binding) ? name : undefined;
}

/** The statement to declare the variable in front of. Undefined where the function's body is an expression. */
function anchorOf(first: NodePath, repeats: NodePath[], fn: FunctionPath): NodePath | undefined {
  const last = repeats.reduce((a, b) => (a.node.end! > b.node.end! ? a : b));
  const isInSight = ({ parent }: NodePath): boolean => last.node.end! <= parent.end!;
  return pathsBetween(first, fn).find((path) => path.isStatement() && path.inList && isInSight(path));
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

/** `first` must have run on every way to each of `repeats`. Where first calls nest, take the outer one first. */
export function reuseResult(draft: Draft, first: NodePath, repeats: NodePath[]): void {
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
