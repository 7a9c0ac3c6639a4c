/** Finds the fields that a dependency injection container fills, as Angular's, Nest's and Inversify's do. */
import type { Class, Node } from '@babel/types';
import { staticKey, unwrap } from './operands.js';
import { dottedName } from './type-names.js';

function callsOneOf(names: RegExp, node: Node): boolean {
  return names.test(dottedName(node.type === 'CallExpression' ? node.callee : node) ?? '');
}

const INJECTS = /^(inject|autowired)/i;
const IS_MANAGED = /^(injectable|component|directive|controller|service|singleton|resolver)$/i;

function hasDecorator(node: Node, names: RegExp): boolean {
  return 'decorators' in node && !!node.decorators?.some(({ expression }) => callsOneOf(names, expression));
}

/** Undefined where nothing says that a container makes the class. */
export function injectedFieldsOf(node: Class): string[] | undefined {
  const names: (string | undefined)[] = [];
  for (const member of node.body.body) {
    if (member.type === 'ClassProperty') {
      const value = member.value && unwrap(member.value);
      if (hasDecorator(member, INJECTS) || (value?.type === 'CallExpression' && callsOneOf(INJECTS, value)))
        names.push(staticKey(member.key, member.computed));
    }
    if (member.type !== 'ClassMethod' || member.kind !== 'constructor') continue;
    for (const param of member.params) {
      if (param.type === 'TSParameterProperty' && (hasDecorator(node, IS_MANAGED) || hasDecorator(param, INJECTS)))
        names.push(dottedName(param.parameter));
    }
  }
  const fields = names.filter((name) => name !== undefined);
  return fields.length > 0 || hasDecorator(node, IS_MANAGED) ? fields : undefined;
}
