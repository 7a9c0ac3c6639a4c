/** Reduces a TypeScript type to the named types that a value, or its elements, may have. */
import type { Node, TSTypeReference } from '@babel/types';
import type { Draft } from './context.js';
import { staticKey } from './operands.js';
import { NONE } from './ops.js';
import type { TypeDeclaration, TypeName } from './summary.js';

/** Generic types that hold values of their last argument, and those that are their first. */
const COLLECTION = /^(Readonly|Weak)?(Array|Set|Map)$|^(Record|ArrayLike|(Async)?Iterable(Iterator)?)$/;
const TRANSPARENT = /^(Readonly|Partial|Required|NonNullable|Omit|Exclude|Extract|Awaited|NoInfer)$/;
/** These compute a type, and so name none. What fits a `Pick` of a class is seldom of that class. */
const COMPUTED = /^(Pick|ReturnType|InstanceType|Parameters|ConstructorParameters|ThisType|Function|Object|const)$/;

/** A type still to be read, how many collections it is in, and the list that its names go to. */
type Pending = [node: Node | null | undefined, depth: number, into: TypeName[]];

/** `Shape`, or `geometry.Shape`. */
export function dottedName(start: Node | null | undefined): string | undefined {
  let [node, rest] = [start, ''];
  for (;;) {
    if (node?.type === 'Identifier') return node.name + rest;
    if (node?.type === 'TSQualifiedName') [node, rest] = [node.left, `.${node.right.name}${rest}`];
    else if (node?.type === 'MemberExpression' && !node.computed && node.property.type === 'Identifier')
      [node, rest] = [node.object, `.${node.property.name}${rest}`];
    else return undefined;
  }
}

export function newDeclaration(draft: Draft, name: string): TypeDeclaration {
  const type: TypeDeclaration = { name, slot: NONE, supertypes: [], alternatives: [], fields: [], methods: [] };
  draft.summary.types.push(type);
  return type;
}

function queueMembers(members: Node[], { fields, methods }: TypeDeclaration, pending: Pending[]): void {
  for (const member of members) {
    const isProperty = member.type === 'TSPropertySignature' || /^Class\w*Property$/.test(member.type);
    if (!('key' in member) || ('static' in member && member.static)) continue;
    const name = staticKey(member.key, 'computed' in member && member.computed);
    const written = 'returnType' in member ? member.returnType : 'typeAnnotation' in member && member.typeAnnotation;
    if (name === undefined || !written || !('typeAnnotation' in written)) continue;
    const { typeAnnotation: type } = written;
    const isFunction = isProperty && type.type === 'TSFunctionType';
    const isField = isProperty ? !isFunction : 'kind' in member && member.kind === 'get';
    const types: TypeName[] = [];
    (isField ? fields : methods).push({ name, types });
    pending.push([isFunction ? type.typeAnnotation : type, 0, types]);
  }
}

function queueArguments(draft: Draft, generic: string, given: Node[], pending: Pending[]): void {
  for (const [position, argument] of given.entries()) {
    const types: TypeName[] = [];
    draft.summary.typeArguments.push({ generic, position, types });
    pending.push([argument, 0, types]);
  }
}

function readReference(draft: Draft, node: TSTypeReference, [, depth, into]: Pending, pending: Pending[]): void {
  const name = dottedName(node.typeName)!;
  const given = node.typeParameters?.params;
  const parameter = draft.typeParameters
    .get(name)
    ?.findLast(({ start, end }) => start <= node.start! && node.end! <= end);
  if (parameter) for (const type of parameter.types) into.push({ name: type.name, depth: depth + type.depth });
  else if (given && COLLECTION.test(name)) pending.push([given.at(-1), depth + 1, into]);
  else if (given && TRANSPARENT.test(name)) pending.push([given[0], depth, into]);
  else if (!COMPUTED.test(name)) {
    into.push({ name, depth });
    if (given) queueArguments(draft, name, given, pending);
  }
}

function drain(draft: Draft, pending: Pending[]): void {
  for (const task of pending) {
    const [node, depth, into] = task;
    switch (node?.type) {
      case 'TSTypeAnnotation':
      case 'TSParenthesizedType':
      case 'TSOptionalType':
        pending.push([node.typeAnnotation, depth, into]);
        break;
      case 'TSTypeOperator':
        if (node.operator === 'readonly') pending.push([node.typeAnnotation, depth, into]);
        break;
      case 'TSUnionType':
      case 'TSIntersectionType':
        for (const type of node.types) pending.push([type, depth, into]);
        break;
      case 'TSArrayType':
        pending.push([node.elementType, depth + 1, into]);
        break;
      case 'TSStringKeyword':
      case 'TSNumberKeyword':
      case 'TSBigIntKeyword':
        into.push({ name: node.type.slice(2, -'Keyword'.length).toLowerCase(), depth });
        break;
      case 'TSTypeLiteral': {
        for (const member of node.members) {
          if (member.type === 'TSIndexSignature') pending.push([member.typeAnnotation, depth + 1, into]);
        }
        // Any object fits a type that only lists methods, so it does not say whose they are.
        if (!node.members.some(({ type }) => type === 'TSPropertySignature')) break;
        const literal = newDeclaration(draft, `{${node.start}}`);
        into.push({ name: literal.name, depth });
        queueMembers(node.members, literal, pending);
        break;
      }
      case 'TSTypeReference':
        readReference(draft, node, task, pending);
    }
  }
}

export function typeNamesOf(draft: Draft, annotation: Node | null | undefined): TypeName[] {
  const names: TypeName[] = [];
  if (annotation) drain(draft, [[annotation, 0, names]]);
  return names;
}

export function describeMembers(draft: Draft, members: Node[], type: TypeDeclaration): void {
  const pending: Pending[] = [];
  queueMembers(members, type, pending);
  drain(draft, pending);
}

export function noteTypeArguments(draft: Draft, generic: string | undefined, given: Node | null | undefined): void {
  if (generic === undefined || given?.type !== 'TSTypeParameterInstantiation') return;
  const pending: Pending[] = [];
  queueArguments(draft, generic, given.params, pending);
  drain(draft, pending);
}

/** A type parameter stands for its constraint and, as `Table<0>`, for what its named owner is given. */
export function declareTypeParameters(draft: Draft, node: Node, owner?: string): void {
  const declared = 'typeParameters' in node ? node.typeParameters : undefined;
  if (declared?.type !== 'TSTypeParameterDeclaration') return;
  for (const [position, { name, constraint }] of declared.params.entries()) {
    const parameter = { start: node.start!, end: node.end!, types: [] as TypeName[] };
    if (!draft.typeParameters.get(name)?.push(parameter)) draft.typeParameters.set(name, [parameter]);
    parameter.types = typeNamesOf(draft, constraint);
    if (owner !== undefined) parameter.types.push({ name: `${owner}<${position}>`, depth: 0 });
  }
}
