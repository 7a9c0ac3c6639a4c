/** What the syntax alone shows about which of two expressions runs first. */
import type { NodePath } from '@babel/traverse';
import { isFunction, isTypeWrapper } from '../functions.js';
import { pathsBetween } from '../paths.js';
import { childrenOf, nodesUnder } from '../syntax.js';

/** These evaluate all their parts, from left to right. */
const IN_ORDER =
  /^(Binary|Unary|Call|New|Member|Array|Object|Sequence|Await)Expression$|^(ObjectProperty|SpreadElement|TemplateLiteral|VariableDeclaration|(Block|Expression|Return|Throw)Statement)$/;
/** These evaluate one part first, and the others perhaps. */
const FIRST_PART: Record<string, string> = {
  ConditionalExpression: 'test',
  IfStatement: 'test',
  WhileStatement: 'test',
  ForStatement: 'test',
  ForOfStatement: 'right',
  ForInStatement: 'right',
  LogicalExpression: 'left',
  OptionalMemberExpression: 'object',
  SwitchStatement: 'discriminant',
  VariableDeclarator: 'init',
};
const WITHOUT_EFFECT =
  /Literal$|^(Identifier|PrivateName|TemplateElement|VariableDeclarator|ObjectProperty|TS.*)$|^(This|Binary|Logical|Conditional|(Optional)?Member|Array|Object)Expression$/;

function alwaysRuns({ parent, key }: NodePath): boolean {
  if (parent.type === 'AssignmentExpression') return key === 'right' && !/^(&&|\|\||\?\?)=$/.test(parent.operator);
  return IN_ORDER.test(parent.type) || isTypeWrapper(parent) || FIRST_PART[parent.type] === key;
}

/** The innermost path that holds both. */
export function commonAncestor(a: NodePath, b: NodePath): NodePath {
  return a.findParent(({ node }) => node.start! <= b.node.start! && b.node.end! <= node.end!)!;
}

/** The truth value of `parent`'s first part that lets its part `key` run. */
function conditionFor({ parent, key }: NodePath): boolean | undefined {
  if (parent.type === 'LogicalExpression') return { '&&': true, '||': false, '??': undefined }[parent.operator];
  return /^(IfStatement|ConditionalExpression)$/.test(parent.type) ? key === 'consequent' : undefined;
}

/** Whether `earlier` has run on every way to `later`. Errs towards no. */
export function dominates(earlier: NodePath, later: NodePath): boolean {
  const common = commonAncestor(earlier, later);
  const climb = [earlier, ...pathsBetween(earlier, common)];
  const top = climb.pop()!;
  const laterTop = [later, ...pathsBetween(later, common)].at(-1)!;
  if (earlier.node.end! > later.node.start! || laterTop.key === 'init' || laterTop.key === 'left') return false;
  // Set once `earlier` is under `&&` or `||`: it is known to have run only if what was climbed has this truth value.
  let onlyIf: boolean | undefined;
  for (const path of climb) {
    const { parent } = path;
    const passes = parent.type === 'LogicalExpression' ? conditionFor(path) : undefined;
    if (onlyIf === undefined && alwaysRuns(path)) continue;
    if (passes !== undefined && (onlyIf ?? passes) === passes) onlyIf = passes;
    else if (onlyIf !== undefined && parent.type === 'UnaryExpression' && parent.operator === '!') onlyIf = !onlyIf;
    else return false;
  }
  const inOrder = alwaysRuns(top) || top.listKey === 'consequent';
  return inOrder && (onlyIf === undefined || onlyIf === conditionFor(laterTop));
}

/** Whether `call` runs exactly once whenever `statement` does, and after nothing that has an effect. */
export function canHoist(call: NodePath, statement: NodePath): boolean {
  return [call, ...pathsBetween(call, statement)].every((path) => {
    const { parent, node } = path;
    const before = childrenOf(parent).filter((sibling) => sibling.end! <= node.start!);
    if (parent.type === 'VariableDeclaration' && before.length > 0) return false;
    const evaluated = before.flatMap((sibling) => nodesUnder(sibling, (inner) => !isFunction(inner)));
    return (
      alwaysRuns(path) &&
      !path.parentPath!.isLoop() &&
      parent.type !== 'BlockStatement' &&
      evaluated.every(({ type }) => WITHOUT_EFFECT.test(type))
    );
  });
}
