import type { Comment, File, Function as FunctionNode, Node } from '@babel/types';
import { isFunction, isTypeWrapper } from './functions.js';
import type { Parents } from './syntax.js';

const MAX_DEPTH = /^[\s*]*@[rR]ecursion[ \t]+max-depth=([1-9]\d*)(?![^\s*])/m;

/** The function that a definition directly holds. */
function functionOf(definition: Node, parents: Parents): FunctionNode | undefined {
  let node: Node | null | undefined = definition;
  while (node && !isFunction(node)) {
    if (node.type === 'TSDeclareFunction' || node.type === 'TSDeclareMethod') node = nextSibling(node, parents);
    else if ('declaration' in node) node = node.declaration;
    else if (node.type === 'VariableDeclaration') node = node.declarations[0];
    else if (node.type === 'VariableDeclarator') node = node.init;
    else if (node.type === 'AssignmentExpression') node = node.right;
    else if (node.type === 'ExpressionStatement' || isTypeWrapper(node)) node = node.expression;
    else if (node.type.endsWith('Property') && 'value' in node) node = node.value as Node | null;
    else return undefined;
  }
  return node ?? undefined;
}

function nextSibling(signature: Node, parents: Parents): Node | undefined {
  const parent = parents.get(signature)!;
  const statement = 'declaration' in parent ? parent : signature;
  const siblings = (parents.get(statement) as { body: Node[] }).body;
  return siblings[siblings.indexOf(statement) + 1];
}

function targetOf(comment: Comment, parents: Parents): FunctionNode | undefined {
  const nodes = [...parents.keys()].filter((node) => node.type !== 'Program');
  const { line } = comment.loc!.start;
  const led = nodes.find((node) => node.leadingComments?.includes(comment));
  const trails = led?.loc!.start.line !== comment.loc!.end.line;
  const trailed = nodes.filter(
    (node) => trails && node.start! < comment.start! && (node.loc!.start.line === line || node.loc!.end.line === line),
  );
  const candidates = trailed.length > 0 ? trailed : led ? [led] : [];
  return candidates.map((node) => functionOf(node, parents)).find(Boolean);
}

/** Each function that asks for a guard and can have one, with its limit. */
export function findGuarded(ast: File, parents: Parents): Map<FunctionNode, number> {
  const limits = new Map<FunctionNode, number>();
  for (const comment of ast.comments ?? []) {
    const limit = MAX_DEPTH.exec(comment.value)?.[1];
    const fn = limit && targetOf(comment, parents);
    if (fn && !fn.async && !fn.generator) limits.set(fn, Number(limit));
  }
  return limits;
}
