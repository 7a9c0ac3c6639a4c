/** An element is a call of its component with an object of props. Children and handlers are only handed over. */
import type { JSXAttribute, JSXElement, JSXFragment, JSXOpeningElement, Node } from '@babel/types';
import { spellOutControlFlow } from './apis/control-flow.js';
import type { Context } from './context.js';
import { isAfterSpreads, isStyling, mayBeString } from './constants.js';
import { exactOperand, operand, unwrap } from './operands.js';
import { Code, Flag, NONE, type Slot, WILDCARD } from './ops.js';
import { readName, slotOfKeyword } from './references.js';

function componentOf(context: Context, tag: JSXOpeningElement['name']): Slot {
  const path: string[] = [];
  let root = tag;
  for (; root.type === 'JSXMemberExpression'; root = root.object) path.unshift(root.property.name);
  if (root.type !== 'JSXIdentifier' || (path.length === 0 && /^[a-z]|-/.test(root.name))) return NONE;
  let slot = root.name === 'this' ? slotOfKeyword(context, 'this', root) : readName(context, root.name, root);
  for (const name of path) slot = context.produce(Code.Load, tag, slot, name);
  return slot;
}

function valueOf(context: Context, node: Node | null | undefined): Slot {
  if (node?.type === 'JSXExpressionContainer' || node?.type === 'JSXSpreadChild') {
    return node.expression.type === 'JSXEmptyExpression' ? NONE : operand(context, node.expression);
  }
  if (node?.type === 'JSXElement' || node?.type === 'JSXFragment') context.evaluate(node, NONE);
  return NONE;
}

const nameOf = ({ name }: JSXAttribute): string => (name.type === 'JSXIdentifier' ? name.name : name.name.name);

function defineProp(context: Context, props: Slot, attribute: JSXAttribute, isFinal: boolean): void {
  const { value } = attribute;
  const [name, written] = [
    nameOf(attribute),
    value?.type === 'JSXExpressionContainer' ? unwrap(value.expression) : value,
  ];
  const isFollowed =
    isFinal &&
    props !== NONE &&
    written &&
    !isStyling(name) &&
    (written.type === 'StringLiteral' || mayBeString(written));
  if (isFollowed) context.define(attribute, props, name, exactOperand(context, written), Flag.Exact);
  else context.define(attribute, props, name, valueOf(context, value));
}

/** White space and comments make no child. */
const isContent = (child: JSXElement['children'][number]): boolean =>
  child.type === 'JSXText'
    ? child.value.trim() !== ''
    : child.type !== 'JSXExpressionContainer' || child.expression.type !== 'JSXEmptyExpression';

export function visitJsx(context: Context, node: JSXElement | JSXFragment): void {
  const opening = node.type === 'JSXElement' ? node.openingElement : undefined;
  const component = opening ? componentOf(context, opening.name) : NONE;
  const props = component === NONE ? NONE : context.frame.newSlot();
  if (props !== NONE) context.emit(Code.Object, node, props, NONE).flags |= Flag.Exact;
  for (const attribute of opening?.attributes ?? []) {
    if (attribute.type === 'JSXSpreadAttribute') {
      const later = opening!.attributes.flatMap((other) =>
        other.type === 'JSXAttribute' && other.start! > attribute.start! ? nameOf(other) : [],
      );
      if (node.children.some(isContent)) later.push('children');
      context.emit(Code.Copy, attribute, NONE, props, later.join(WILDCARD), operand(context, attribute.argument));
    } else defineProp(context, props, attribute, isAfterSpreads(attribute, opening!.attributes));
  }
  for (const child of node.children) context.define(child, props, 'children', valueOf(context, child));
  if (component === NONE) return;
  // With no slot for its result, an element after an `await` would look like a call that nothing waits for.
  const call = context.emit(Code.Call, opening!, context.frame.newSlot(), component);
  call.args = [props];
  call.flags |= Flag.Jsx;
  spellOutControlFlow(context, opening!, props);
}
