/** Imports and exports. */
import type {
  ExportNamedDeclaration,
  Identifier,
  ImportDeclaration,
  Node,
  Statement,
  StringLiteral,
  TSImportEqualsDeclaration,
} from '@babel/types';
import type { ImportKind } from '../model/host.js';
import type { Context, Draft } from './context.js';
import { declare, declareVariable, namesIn } from './declarations.js';
import { unwrap } from './operands.js';
import { Code, Flag, NONE } from './ops.js';
import { readName, slotOfGlobal, variableIndex, writeName } from './references.js';
import { lookUp } from './scope.js';

export function addRequest(context: Context, node: Node, specifier: string, kind: ImportKind): number {
  const optional = (context.flags & Flag.InTry) !== 0 || (kind === 'require' && context.branch >= 0);
  return context.draft.summary.requests.push({ start: node.start!, end: node.end!, specifier, kind, optional }) - 1;
}

export function declaredNames(node: Node): string[] {
  if (node.type === 'VariableDeclaration') {
    return node.declarations.flatMap(({ id }) => namesIn(id).map(([{ name }]) => name));
  }
  return 'id' in node && node.id?.type === 'Identifier' ? [node.id.name] : [];
}

const nameOf = (node: Identifier | StringLiteral): string => (node.type === 'Identifier' ? node.name : node.value);

function declareImport(context: Context, node: ImportDeclaration, erasable: number[]): void {
  const typesOnly = node.importKind === 'type' || node.importKind === 'typeof';
  const request = addRequest(context, node.source, node.source.value, typesOnly ? 'type' : 'import');
  if (node.specifiers.length > 0) erasable.push(request);
  for (const specifier of node.specifiers) {
    const isNamed = specifier.type === 'ImportSpecifier';
    const imported = isNamed
      ? nameOf(specifier.imported)
      : specifier.type === 'ImportDefaultSpecifier'
        ? 'default'
        : '*';
    context.draft.summary.typeImports.push({ name: specifier.local.name, request, imported });
    if (typesOnly || (isNamed && specifier.importKind === 'type')) continue;
    const binding = declare(context, specifier.local);
    binding.request = request;
    binding.imported = imported;
  }
}

function declareReexports(context: Context, node: ExportNamedDeclaration, source: StringLiteral): void {
  const isType = (part: Node): boolean => 'exportKind' in part && part.exportKind === 'type';
  const typesOnly = isType(node) || (node.specifiers.length > 0 && node.specifiers.every(isType));
  const request = addRequest(context, source, source.value, typesOnly ? 'type' : 'import');
  for (const specifier of node.specifiers) {
    const whole = specifier.type === 'ExportNamespaceSpecifier' ? '*' : 'default';
    const imported = specifier.type === 'ExportSpecifier' ? nameOf(specifier.local) : whole;
    context.draft.summary.reexports.push({ name: nameOf(specifier.exported), request, imported });
  }
}

/** Gives the requests that TypeScript erases unless one of their bindings is used as a value. */
export function declareImports(context: Context, body: Statement[]): number[] {
  const { summary } = context.draft;
  const erasable: number[] = [];
  for (const node of body) {
    if (/^(Import|Export)/.test(node.type)) summary.isEsm = true;
    if (node.type === 'ImportDeclaration') declareImport(context, node, erasable);
    else if (node.type === 'ExportNamedDeclaration' && node.source) declareReexports(context, node, node.source);
    else if (node.type === 'ExportAllDeclaration') {
      const kind = node.exportKind === 'type' ? 'type' : 'import';
      summary.stars.push(addRequest(context, node.source, node.source.value, kind));
    } else if (node.type === 'ExportDefaultDeclaration') {
      const id: Identifier = {
        type: 'Identifier',
        name: 'default',
        start: node.start! + 'export '.length,
        end: node.end,
      };
      if (node.declaration.type === 'FunctionDeclaration') declare(context, id);
      else declareVariable(context, id, 'const', node.end!, undefined, node.start!);
    }
  }
  return erasable;
}

export function eraseUnusedImports({ summary, usedRequests, frames }: Draft, erasable: number[]): void {
  for (const index of erasable) {
    if (usedRequests.has(index)) continue;
    const request = summary.requests[index]!;
    const isMetadata = frames[0]!.reads.some(([read]) => read.isMetadata && read.request === index);
    if (isMetadata) request.isMetadata = request.optional = true;
    else request.kind = 'type';
  }
}

function exportName(context: Context, name: string, local: string): void {
  const { draft } = context;
  const binding = context.scope.names.get(local);
  if (binding && binding.request < 0) {
    draft.summary.exports.push({ name, slot: binding.slot, variable: variableIndex(draft, binding) });
    return;
  }
  const imported = draft.summary.typeImports.find((entry) => entry.name === local);
  if (imported) draft.summary.reexports.push({ ...imported, name });
  if (binding) draft.usedRequests.add(binding.request);
}

export function declareExports(context: Context, body: Statement[]): void {
  for (const node of body) {
    if (node.type === 'ExportDefaultDeclaration') {
      const isDeclaration = /^(Function|Class)Declaration$/.test(node.declaration.type);
      exportName(context, 'default', (isDeclaration && declaredNames(node.declaration)[0]) || 'default');
    } else if (node.type === 'ExportNamedDeclaration' && !node.source) {
      for (const name of node.declaration ? declaredNames(node.declaration) : []) exportName(context, name, name);
      for (const specifier of node.specifiers) {
        if (specifier.type === 'ExportSpecifier') exportName(context, nameOf(specifier.exported), specifier.local.name);
      }
    }
  }
}

function visitImportEquals(context: Context, node: TSImportEqualsDeclaration): void {
  const target = writeName(context, node.id.name, node);
  const { moduleReference } = node;
  if (moduleReference.type === 'TSExternalModuleReference') {
    const { expression } = moduleReference;
    context.emit(Code.Require, node, target).index = addRequest(context, expression, expression.value, 'require');
    return;
  }
  const alias = lookUp(context.scope, node.id.name);
  // TypeScript erases `import Point = Shapes.Point` unless it is used as a value. A later alias may be that use.
  context.draft.afterwards.unshift(() => {
    if (!alias?.isRead && !node.isExport && !context.draft.summary.exports.some(({ slot }) => slot === target)) return;
    const path: string[] = [];
    let source: Node = moduleReference;
    for (; source.type === 'TSQualifiedName'; source = source.left) path.unshift(source.right.name);
    let slot = source.type === 'Identifier' ? readName(context, source.name, source) : NONE;
    for (const name of path) slot = context.produce(Code.Load, node, slot, name);
    context.move(node, target, slot);
  });
}

/** Gives what is left of the statement to visit: itself, or the declaration that it exports. */
export function visitModuleStatement(context: Context, node: Node): Node | null | undefined {
  switch (node.type) {
    case 'ExportNamedDeclaration':
      return node.declaration;
    case 'ExportDefaultDeclaration': {
      if (/Declaration$|^TSDeclare/.test(node.declaration.type)) return node.declaration;
      const value = unwrap(node.declaration);
      context.defining('default', node.start!, value).evaluate(value, writeName(context, 'default', node));
      return undefined;
    }
    case 'TSExportAssignment': {
      const value = context.frame.newSlot();
      context.defining('default', node.start!, node.expression).evaluate(node.expression, value);
      context.define(node, slotOfGlobal(context, 'module', node), 'exports', value);
      return undefined;
    }
    case 'TSImportEqualsDeclaration':
      if (node.importKind !== 'type') visitImportEquals(context, node);
      return undefined;
    default:
      return node;
  }
}
