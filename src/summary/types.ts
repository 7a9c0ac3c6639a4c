/** What TypeScript's annotations say about receivers: only which named types a value, or its elements, may have. */
import type { Class, Node, TSInterfaceDeclaration, TSTypeAliasDeclaration } from '@babel/types';
import type { Context } from './context.js';
import { staticKey } from './operands.js';
import { NONE, type Slot } from './ops.js';
import type { TypeDeclaration, TypeName } from './summary.js';

const COLLECTION = /^(Readonly|Weak)?(Array|Set|Map)$|^(Record|Iterable|ArrayLike)$/;
const TRANSPARENT = /^(Readonly|Partial|Required|NonNullable)$/;

function namesOf(annotation: Node): TypeName[] {
  const names: TypeName[] = [];
  const pending: [Node | null | undefined, number][] = [[annotation, 0]];
  for (const [node, depth] of pending) {
    switch (node?.type) {
      case 'TSTypeAnnotation':
      case 'TSAsExpression':
      case 'TSParenthesizedType':
      case 'TSTypeOperator':
      case 'TSOptionalType':
        pending.push([node.typeAnnotation, depth]);
        break;
      case 'TSUnionType':
      case 'TSIntersectionType':
        for (const type of node.types) pending.push([type, depth]);
        break;
      case 'TSArrayType':
        pending.push([node.elementType, depth + 1]);
        break;
      case 'TSTypeLiteral':
        for (const member of node.members) {
          if (member.type === 'TSIndexSignature') pending.push([member.typeAnnotation, depth + 1]);
        }
        break;
      case 'TSTypeReference': {
        if (node.typeName.type !== 'Identifier') break;
        const { name } = node.typeName;
        const inner = node.typeParameters?.params.at(-1);
        if (inner && COLLECTION.test(name)) pending.push([inner, depth + 1]);
        else if (inner && TRANSPARENT.test(name)) pending.push([inner, depth]);
        else names.push({ name, depth });
      }
    }
  }
  return names;
}

export function noteType(context: Context, slot: Slot, field: string, annotation: Node | null | undefined): void {
  const types = annotation ? namesOf(annotation) : [];
  if (types.length > 0) context.frame.summary.typed.push({ slot, field, types });
}

function supertypesOf(nodes: (Node | null | undefined)[]): string[] {
  return nodes.flatMap((node) => {
    const name = node?.type === 'TSExpressionWithTypeArguments' ? node.expression : node;
    return name?.type === 'Identifier' ? [name.name] : [];
  });
}

function fieldsOf(members: Node[]): TypeDeclaration['fields'] {
  return members.flatMap((member) => {
    if (member.type !== 'TSPropertySignature' || !member.typeAnnotation) return [];
    const name = staticKey(member.key, member.computed);
    const types = namesOf(member.typeAnnotation);
    return name !== undefined && types.length > 0 ? [{ name, types }] : [];
  });
}

export function declareClassType(context: Context, node: Class, name: string, slot: Slot): void {
  if (context.frame.index !== 0) return;
  const supertypes = supertypesOf([node.superClass, ...(node.implements ?? [])]);
  context.draft.summary.types.push({ name, slot, supertypes, alternatives: [], fields: [] });
}

export function declareType(context: Context, node: TSInterfaceDeclaration | TSTypeAliasDeclaration): void {
  const type: TypeDeclaration = { name: node.id.name, slot: NONE, supertypes: [], alternatives: [], fields: [] };
  if (node.type === 'TSInterfaceDeclaration') {
    type.supertypes = supertypesOf(node.extends ?? []);
    type.fields = fieldsOf(node.body.body);
  } else {
    const { typeAnnotation: aliased } = node;
    const parts = aliased.type === 'TSUnionType' || aliased.type === 'TSIntersectionType' ? aliased.types : [aliased];
    type.alternatives = namesOf(aliased);
    type.fields = parts.flatMap((part) => (part.type === 'TSTypeLiteral' ? fieldsOf(part.members) : []));
  }
  context.draft.summary.types.push(type);
}
