/** What the code says of the types of its values: in declarations, annotations and type arguments. */
import type {
  CallExpression,
  Class,
  Function as FunctionNode,
  NewExpression,
  Node,
  OptionalCallExpression,
  TSInterfaceDeclaration,
  TSTypeAliasDeclaration,
} from '@babel/types';
import type { Context, Draft } from './context.js';
import { injectedFieldsOf } from './injection.js';
import { NONE, RETURN, type Slot, THIS, YIELD } from './ops.js';
import { importedAs, lookUp } from './scope.js';
import type { ModuleSummary, TypeName } from './summary.js';
import {
  declareTypeParameters,
  describeMembers,
  dottedName,
  newDeclaration,
  noteTypeArguments,
  typeNamesOf,
} from './type-names.js';

/** Generic containers, and the functions that make them, by the property that holds their first argument. */
const HOLDERS: [name: RegExp, field: string][] = [
  [/^((Shallow|Computed|WritableComputed|Template)?Ref|ref|shallowRef|computed|useTemplateRef)$/, 'value'],
  [/^((Mutable)?RefObject|useRef|createRef)$/, 'current'],
  [/^useState$/, '0'],
];
/** Generic functions that give a value of the type that they are told. */
const GIVES_ITS_ARGUMENT =
  /^(get|getAll|inject|resolve|getContext|useContext|useMemo|reactive|querySelector|closest|\$state|\$derived)$/;

const lastName = (dotted: string): string => dotted.slice(dotted.lastIndexOf('.') + 1);
const fieldHeldBy = (dotted: string): string | undefined => HOLDERS.find(([name]) => name.test(lastName(dotted)))?.[1];

function addTyped(context: Context, slot: Slot, field: string, types: TypeName[]): void {
  if (types.length > 0 && slot !== NONE) context.frame.summary.typed.push({ slot, field, types });
}

/** The name and first argument of a type such as `Promise<Shape>`. */
function genericOf(annotation: Node): [name: string, argument: Node] | undefined {
  const type = annotation.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : annotation;
  const argument = type.type === 'TSTypeReference' ? type.typeParameters?.params[0] : undefined;
  return type.type === 'TSTypeReference' && argument ? [dottedName(type.typeName)!, argument] : undefined;
}

const PRIMITIVE = /^TS((String|Number|Boolean|BigInt|Symbol|Null|Undefined)Keyword|LiteralType|TypePredicate)$/;

function isOnlyPrimitive(annotation: Node): boolean {
  const type = annotation.type === 'TSTypeAnnotation' ? annotation.typeAnnotation : annotation;
  return type.type === 'TSUnionType' ? type.types.every((one) => PRIMITIVE.test(one.type)) : PRIMITIVE.test(type.type);
}

/** The type of one of the values that come to the slot, or to its property. */
export function noteCast(context: Context, slot: Slot, annotation: Node | null | undefined, field: string = ''): void {
  if (!annotation) return;
  addTyped(context, slot, field, typeNamesOf(context.draft, annotation));
  const generic = field ? undefined : genericOf(annotation);
  const held = generic && fieldHeldBy(generic[0]);
  if (held) addTyped(context, slot, held, typeNamesOf(context.draft, generic[1]));
}

/** The type of all that come there. */
export function noteType(context: Context, slot: Slot, field: string, annotation: Node | null | undefined): void {
  if (annotation && !field && slot !== NONE && isOnlyPrimitive(annotation)) context.frame.summary.primitives.push(slot);
  noteCast(context, slot, annotation, field);
}

/** `const commands: Commands & ThisType<View> = { … }` */
export function noteThisType({ draft }: Context, annotation: Node | null | undefined, value: Node): void {
  if (annotation?.type !== 'TSTypeAnnotation' || value.type !== 'ObjectExpression') return;
  const type = annotation.typeAnnotation;
  const parts = (type.type === 'TSIntersectionType' ? type.types : [type]).map(genericOf);
  const receiver = parts.find((part) => part?.[0] === 'ThisType')?.[1];
  for (const member of receiver ? value.properties : [])
    draft.receiverTypes.set(member.type === 'ObjectProperty' ? member.value : member, receiver!);
}

export function noteReceiverType(context: Context, node: FunctionNode): void {
  if (node.type === 'ArrowFunctionExpression') return;
  const [first] = node.params;
  const written = first?.type === 'Identifier' && first.name === 'this' ? first.typeAnnotation : undefined;
  noteCast(context, THIS, written ?? context.draft.receiverTypes.get(node));
}

export function noteReturnType(context: Context, { returnType, async, generator }: FunctionNode): void {
  if (!returnType) return;
  if (async || generator) noteType(context, generator ? YIELD : RETURN, '', genericOf(returnType)?.[1]);
  else noteType(context, RETURN, '', returnType);
}

/** `new Map<string, Shape>()`, `ref<Shape>()`, `container.get<Shape>(key)`, and Angular's `inject(Shape)`. */
export function noteResultType(
  context: Context,
  node: CallExpression | OptionalCallExpression | NewExpression,
  to: Slot,
): void {
  const { callee, typeParameters } = node;
  const given = typeParameters?.type === 'TSTypeParameterInstantiation' ? typeParameters.params : undefined;
  const { draft } = context;
  if (!given) {
    if (callee.type !== 'Identifier' || callee.name !== 'inject') return;
    const token = dottedName(node.arguments[0]);
    const isAngular = importedAs(draft.summary, lookUp(context.scope, callee.name))?.specifier === '@angular/core';
    if (isAngular && token && /[a-z]/.test(token)) addTyped(context, to, '', [{ name: token, depth: 0 }]);
    return;
  }
  const isMethod = callee.type === 'MemberExpression' || callee.type === 'OptionalMemberExpression';
  const name = dottedName(isMethod ? callee.property : callee) ?? '';
  const elementsOf = (type: Node | undefined): TypeName[] =>
    typeNamesOf(draft, type).map((element) => ({ name: element.name, depth: element.depth + 1 }));
  if (/^((Weak)?(Map|Set)|Array|getAll|querySelectorAll)$/.test(name))
    addTyped(context, to, '', elementsOf(given.at(-1)));
  else if (node.type === 'NewExpression') noteTypeArguments(draft, dottedName(callee), typeParameters);
  else if (GIVES_ITS_ARGUMENT.test(name)) noteCast(context, to, given[0]);
  else if (fieldHeldBy(name)) noteType(context, to, fieldHeldBy(name)!, given[0]);
}

function supertypesOf(draft: Draft, nodes: Node[]): string[] {
  return nodes.flatMap((node) => {
    if (node.type !== 'TSExpressionWithTypeArguments') return [];
    const name = dottedName(node.expression);
    noteTypeArguments(draft, name, node.typeParameters);
    return name ?? [];
  });
}

export function declareClassType({ draft, frame }: Context, node: Class, name: string, slot: Slot): void {
  declareTypeParameters(draft, node, frame.index === 0 ? name : undefined);
  if (frame.index !== 0) return;
  const type = newDeclaration(draft, name);
  const parent = dottedName(node.superClass);
  noteTypeArguments(draft, parent, node.superTypeParameters);
  type.slot = slot;
  const injected = injectedFieldsOf(node);
  if (injected) type.injected = injected;
  type.supertypes = [...(parent ? [parent] : []), ...supertypesOf(draft, node.implements ?? [])];
  // The other members have code, which carries their types.
  const bodiless = node.body.body.filter((member) => 'abstract' in member && member.abstract);
  describeMembers(draft, bodiless, type);
}

export function declareType({ draft }: Context, node: TSInterfaceDeclaration | TSTypeAliasDeclaration): void {
  declareTypeParameters(draft, node, node.id.name);
  const type = newDeclaration(draft, node.id.name);
  if (node.type === 'TSInterfaceDeclaration') {
    type.supertypes = supertypesOf(draft, node.extends ?? []);
    describeMembers(draft, node.body.body, type);
  } else type.alternatives = typeNamesOf(draft, node.typeAnnotation);
}

export const isPrimitiveType = (name: string): boolean => name === 'string' || name === 'number' || name === 'bigint';

/** Drops what says nothing, and the imports that no type is named by. */
export function closeTypes(summary: ModuleSummary): void {
  const named = new Set<string>();
  const note = (name: string): unknown => named.add(name.includes('.') ? name.slice(0, name.indexOf('.')) : name);
  const isKept = ({ types }: { types: TypeName[] }): boolean => {
    for (const { name } of types) note(name);
    return types.length > 0;
  };
  for (const { typed } of summary.functions) typed.forEach(isKept);
  for (const type of summary.types) {
    type.fields = type.fields.filter(isKept);
    type.methods = type.methods.filter(isKept);
    type.supertypes.forEach(note);
    isKept({ types: type.alternatives });
  }
  const own = new Set([...summary.types, ...summary.typeImports].map(({ name }) => name));
  const given = new Map<string, ModuleSummary['typeArguments'][number]>();
  for (const argument of summary.typeArguments) {
    const { generic, position, types } = argument;
    if (!own.has(generic) || types.every(({ name }) => isPrimitiveType(name))) continue;
    given.set(`${generic} ${position} ${types.map(({ name, depth }) => name + depth).join()}`, argument);
    isKept(argument);
    note(generic);
  }
  summary.typeArguments = [...given.values()];
  summary.typeImports = summary.typeImports.filter(({ name }) => named.has(name));
}
