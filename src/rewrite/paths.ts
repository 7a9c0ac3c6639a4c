import babelTraverse, { type NodePath, type Visitor } from '@babel/traverse';
import type { CallExpression, File, Function as FunctionNode } from '@babel/types';
import { Refusal } from './result.js';

export type FunctionPath = NodePath<FunctionNode>;
export type CallPath = NodePath<CallExpression>;

/** Visits a module with its scopes worked out. Refuses where Babel cannot, as on very deep nesting. */
export function visit(ast: File, visitor: Visitor): void {
  try {
    babelTraverse.default(ast, visitor);
  } catch (error) {
    throw new Refusal(`its scopes could not be worked out (${(error as Error).message})`);
  }
}

/** The function, or else the class, that decides when the code at `path` runs. */
export function ownerOf(path: NodePath): NodePath | null {
  return path.findParent((ancestor) => ancestor.isFunction() || ancestor.isClassBody());
}

/** The paths round `path`, innermost first, up to but without `outer`. */
export function pathsBetween(path: NodePath, outer: NodePath): NodePath[] {
  const ancestors = path.getAncestry().slice(1);
  return ancestors.slice(
    0,
    ancestors.findIndex(({ node }) => node === outer.node),
  );
}
