/** What the way that a jQuery object is written says of the elements in it. */
import type { Context } from '../context.js';
import { constantOf } from '../operands.js';
import { importedAs, lookUp } from '../scope.js';
import { dottedName } from '../type-names.js';
import { methodCallOf } from './implied.js';
import { type Target, targetOf } from './pairing.js';
import type { CallExpression, Node } from '@babel/types';

/** These give back the selection that they are called on. */
const CHAINED =
  /^(val|prop|attr|data|text|html|css|(add|remove|toggle)(Class|Attr)|on|off|one|trigger|show|hide|empty|append|first|last|eq)$/;
const CONTAINER =
  /(area|zone|wrap(per)?|container|(?<!check)box|panel|card|row|cell|\b(form|div|li|tr|td|label|body|document|window))\W*$/i;

/** Whether the chain of calls starts at `$(…)`, or at a variable that is named as one that holds its result. */
export function isJquery({ draft, scope }: Context, receiver: Node): boolean {
  let node = receiver;
  while (node.type === 'CallExpression' && node.callee.type === 'MemberExpression') node = node.callee.object;
  if (node.type !== 'CallExpression')
    return /^\$\w+$/.test(dottedName(node) ?? '') && lookUp(scope, dottedName(node)!) !== undefined;
  const name = dottedName(node.callee) ?? '';
  const origin = importedAs(draft.summary, lookUp(scope, name));
  return origin ? /^(jquery|cash-dom|zepto)/.test(origin.specifier) : name === '$' || name === 'jQuery';
}

/** `$("#size").val(1)` and `$(document).on('change', '#size', …)` are both about `$('#size')`. */
export function selectionOf(context: Context, receiver: Node, delegate?: string): Target {
  let node = receiver;
  for (let call = methodCallOf(node); call && CHAINED.test(call[1] ?? ''); call = methodCallOf(node)) [node] = call;
  const isSelected = node.type === 'CallExpression' && node.callee.type === 'Identifier' && node.arguments.length === 1;
  const selector = delegate ?? (isSelected ? constantOf((node as CallExpression).arguments[0]!) : undefined);
  return selector === undefined ? targetOf(context, node) : { target: `$('${selector}')`, root: undefined };
}

/** Markup in the module opens an element of the one id or class, and one of the other before it closes that. */
function isMarkedUp(code: string, outer: string, inner: string): boolean {
  const [first, second] = [outer, inner].map((target) => /[#.]([\w-]+)'\)$/.exec(target)?.[1]);
  const opening = first && second ? new RegExp(`<(?!input)(\\w+)[^<>]*["' ]${first}["' ]`).exec(code) : null;
  const end = opening ? code.indexOf(`</${opening[1]}`, opening.index) : -1;
  return end >= 0 && new RegExp(`<\\w[^<>]*["' ]${second}["' ]`).test(code.slice(opening!.index + 1, end));
}

/** Two selections are apart unless something says that the second lies in the first. With `isInListener`, it is written in a listener of that. */
export function mayContain(code: string, outer: string, inner: string, isInListener: boolean): boolean {
  const below = ['.find(', '.children('];
  if (inner.startsWith(`${outer.replace(/'\)$/, '')} `) || below.some((step) => inner.startsWith(outer + step)))
    return true;
  if (!isInListener || outer.startsWith(`${inner.replace(/'\)$/, '')} `)) return false;
  return (
    /\(this\)\.(find|children)\(|, *this\)$/.test(inner) ||
    (!outer.includes('<') && CONTAINER.test(outer)) ||
    isMarkedUp(code, outer, inner)
  );
}
