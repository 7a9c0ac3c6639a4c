/** What the syntax alone shows about whether a call may be moved in front of its statement. */
import type { NodePath } from '@babel/traverse';
import { childrenOf, isFunction } from '../../summary/tree.js';
import { isTypeWrapper } from '../functions.js';
import { pathsBetween } from '../paths.js';
import { nodesUnder } from '../syntax.js';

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
