/**
 * The helpers that compilers emit for modules, classes and fields. Their bodies define properties in loops or through
 * converted keys, which loses the names, so their meaning is stated here.
 */
import type { CallExpression, Node, OptionalCallExpression } from '@babel/types';
import type { Context } from './context.js';
import { defineMember, definingMember } from './members.js';
import { operand, staticKey, unwrap } from './operands.js';
import { Code, Flag, getterKey, NONE, setterKey, type Slot } from './ops.js';
import { resultOf } from './tree.js';

const IMPORTS =
  /^(__toESM|__importStar|__importDefault|_interop_?[rR]equire_?([dD]efault|[wW]ildcard)|_interopNamespace(Default)?)\d*$/;
const EXPORTS_GETTERS = /^(__export|_export|__webpack_require__\.d)$/;

const DEFINES_FIELD = /^(_define_?[pP]roperty|__publicField)[$\d]*$/;
const DEFINES_CLASS = /^_create_?[cC]lass[$\d]*$/;

function helperName(outer: Node): string {
  const callee = outer.type === 'SequenceExpression' ? outer.expressions.at(-1)! : outer;
  if (callee.type === 'Identifier') return callee.name;
  if (callee.type !== 'MemberExpression' || callee.property.type !== 'Identifier') return '';
  const { name } = callee.property;
  return name === 'd' && callee.object.type === 'Identifier' ? `${callee.object.name}.d` : name;
}

/** `_createClass(Class, [{ key: 'name', value() {} }], statics)` */
function defineClass(context: Context, node: CallExpression | OptionalCallExpression, to: Slot): void {
  const [first, ...lists] = node.arguments;
  const owner = first?.type === 'Identifier' ? first.name : '';
  const self = operand(context, first!);
  const targets = [context.produce(Code.Load, node, self, 'prototype'), self];
  context.move(node, to, self);
  for (const [side, list] of lists.slice(0, 2).entries()) {
    for (const descriptor of list.type === 'ArrayExpression' ? list.elements : []) {
      const [key, ...parts] = descriptor?.type === 'ObjectExpression' ? descriptor.properties : [];
      if (key?.type !== 'ObjectProperty') continue;
      const name = staticKey(key.value, true);
      const member = { ...descriptor!, key: key.value, computed: true };
      for (const part of parts) {
        if (part.type !== 'ObjectProperty') continue;
        const role = staticKey(part.key, false);
        const value = operand(definingMember(context, owner, member, part.value), part.value);
        if (name === undefined || role === 'value') defineMember(context, targets[side]!, member, value);
        else {
          context.draft.summary.accessors.push(name);
          context.define(part, targets[side]!, role === 'get' ? getterKey(name) : setterKey(name), value);
        }
      }
    }
  }
}

const isExports = (node: Node | undefined): boolean => node?.type === 'Identifier' && node.name === 'exports';

/** `Object.defineProperty(exports, 'map', { get: () => map_1.map })`, which is how `export { map } from` is compiled. */
function visitReexport(context: Context, node: CallExpression | OptionalCallExpression): boolean {
  const [target, key, descriptor] = node.arguments;
  if (!isExports(target) || key?.type !== 'StringLiteral' || descriptor?.type !== 'ObjectExpression') return false;
  const parts = descriptor.properties.flatMap((part) => (part.type === 'SpreadElement' ? [] : part));
  const getter = parts.find((part) => staticKey(part.key, part.computed) === 'get');
  const value = getter && resultOf(getter.type === 'ObjectProperty' ? getter.value : getter);
  if (value?.type !== 'MemberExpression' || value.computed || value.object.type !== 'Identifier') return false;
  if (isExports(value.object) || parts.some((part) => staticKey(part.key, part.computed) === 'set')) return false;
  context.define(node, operand(context, target!), key.value, operand(context.inTry(), value));
  return true;
}

export function visitInteropHelper(context: Context, node: CallExpression | OptionalCallExpression, to: Slot): boolean {
  const name = helperName(node.callee);
  const [first, second] = node.arguments;
  if (name === 'defineProperty' && to === NONE) return visitReexport(context, node);
  if (!name.startsWith('_') || !first) return false;
  const copy = (target: Slot, source: Slot): void => {
    context.emit(Code.Copy, node, NONE, target, '', source).flags |= Flag.Define;
  };
  if (name === '__toCommonJS') context.evaluate(first, to);
  else if (second && DEFINES_FIELD.test(name)) {
    const object = operand(context, first);
    const value = node.arguments[2] && unwrap(node.arguments[2]);
    const field = { ...node, key: second, computed: true };
    if (value) defineMember(context, object, field, operand(definingMember(context, '', field, value), value));
    context.move(node, to, object);
  } else if (DEFINES_CLASS.test(name)) defineClass(context, node, to);
  else if (IMPORTS.test(name)) {
    const exports = operand(context, first);
    const namespace = context.produce(Code.Object, node);
    context.emit(Code.Inherit, node, NONE, namespace, '', exports);
    context.emit(Code.Store, node, NONE, namespace, 'default', exports);
    context.move(node, to, namespace);
  } else if (second && (name === '__exportStar' || name === '_export_star')) {
    copy(operand(context, second), operand(context, first));
  } else if (second && name === '__reExport') {
    copy(operand(context, first), operand(context, second));
  } else if (second?.type === 'ObjectExpression' && EXPORTS_GETTERS.test(name)) {
    const target = operand(context, first);
    for (const property of second.properties) {
      if (property.type === 'SpreadElement') continue;
      const value = resultOf(property.type === 'ObjectProperty' ? unwrap(property.value) : property);
      // The getter runs later, so the read is neither early nor certain.
      const later = context.inTry();
      if (value) context.define(property, target, staticKey(property.key, false) ?? '', operand(later, value));
    }
  } else return false;
  return true;
}
