/** TypeScript's enums and namespaces, which are objects at run time. */
import type { Statement, TSEnumDeclaration, TSModuleDeclaration } from '@babel/types';
import type { Context } from './context.js';
import { enterBlock, hoistVars } from './declarations.js';
import { declaredNames } from './modules.js';
import { exactOperand, staticKey } from './operands.js';
import { Code, Flag, NONE } from './ops.js';
import { writeName } from './references.js';
import { lookUp, Scope } from './scope.js';

export function visitEnum(context: Context, node: TSEnumDeclaration): void {
  if (node.declare) return;
  const object = context.emit(Code.Object, node, writeName(context, node.id.name, node)).to;
  let number = -1;
  for (const member of node.members) {
    const name = staticKey(member.id, false)!;
    const { initializer } = member;
    number = !initializer ? number + 1 : initializer.type === 'NumericLiteral' ? initializer.value : NaN;
    if (initializer?.type === 'StringLiteral') {
      context.define(member, object, name, exactOperand(context, initializer), Flag.Exact);
    } else if (!Number.isNaN(number)) {
      // As a key or the name of an event, a number is its text.
      context.define(member, object, name, context.produce(Code.Text, member, NONE, String(number)), Flag.Exact);
    } else if (initializer?.type === 'MemberExpression') context.evaluate(initializer, NONE);
  }
}

function namesExportedBy(statement: Statement): string[] {
  if (statement.type === 'TSImportEqualsDeclaration') return statement.isExport ? [statement.id.name] : [];
  return statement.type === 'ExportNamedDeclaration' && statement.declaration
    ? declaredNames(statement.declaration)
    : [];
}

export function visitNamespace(outer: Context, node: TSModuleDeclaration): void {
  if (node.declare || node.id.type !== 'Identifier' || !node.body) return;
  let object = outer.emit(Code.Object, node, writeName(outer, node.id.name, node), NONE, node.id.name).to;
  let { body } = node;
  for (; body.type === 'TSModuleDeclaration'; body = body.body!) {
    const inner = outer.produce(Code.Object, body);
    outer.define(body, object, staticKey(body.id, false)!, inner);
    object = inner;
  }
  const context = outer.inScope(new Scope(outer.scope, body.start!));
  hoistVars(context, body.body);
  enterBlock(context, body.body, body.start!, true);
  for (const statement of body.body) {
    context.execute(statement);
    for (const name of namesExportedBy(statement)) {
      const binding = lookUp(context.scope, name);
      if (binding) context.define(statement, object, name, binding.slot, binding.constant ? Flag.Exact : 0);
    }
  }
}
