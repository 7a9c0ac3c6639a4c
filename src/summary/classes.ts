import type {
  Class,
  ClassAccessorProperty,
  ClassMethod,
  ClassPrivateProperty,
  ClassProperty,
  ExpressionStatement,
  Node,
} from '@babel/types';
import { noteObservedAttributes } from './apis/hooks.js';
import { constantOperand } from './constants.js';
import type { Context } from './context.js';
import { enterBlock, hoistVars } from './declarations.js';
import { decorateClass, decorateMember } from './decorators.js';
import { noteEarlyFieldReads } from './fields.js';
import { openFunction, visitBody } from './functions.js';
import { defineMember, defineMethod, definingMember } from './members.js';
import { castOf } from './narrowing.js';
import { operand, staticKey, unwrap } from './operands.js';
import { Code, Flag, NONE, type Slot, THIS, TUPLE_SIZE } from './ops.js';
import { slotOfBinding, slotOfKeyword } from './references.js';
import { Binding, Scope } from './scope.js';
import { spanOf } from './tree.js';
import { declareClassType, noteThisType, noteType } from './types.js';

type Field = ClassProperty | ClassPrivateProperty | ClassAccessorProperty;

function withNames(context: Context, node: Node, names: Record<string, Slot>): Context {
  const scope = new Scope(context.scope, node.start!);
  for (const [name, slot] of Object.entries(names)) {
    if (slot !== NONE) scope.names.set(name, new Binding(context.frame, slot, undefined));
  }
  return context.inScope(scope);
}

function defineField(context: Context, object: Slot, owner: string, field: Field, initialisers: Binding[]): void {
  const key = staticKey(field.key, 'computed' in field && field.computed);
  if (key !== undefined) noteType(context, object, key, field.typeAnnotation ?? (field.value && castOf(field.value)));
  const written = field.value && unwrap(field.value);
  if (written) noteThisType(context, field.typeAnnotation, written);
  const constant = written ? constantOperand(context, key, written) : undefined;
  const value = constant ?? (written ? operand(definingMember(context, owner, field, written), written) : NONE);
  if (written) defineMember(context, object, field, value, constant === undefined ? 0 : Flag.Exact);
  // A field that holds nothing of interest still has its value from here on.
  if (written && value === NONE && key !== undefined)
    context.emit(Code.Store, field.key, NONE, object, key).flags |= Flag.Define;
  for (const initialiser of initialisers) {
    const call = context.emit(
      Code.Call,
      field.key,
      context.frame.newSlot(),
      slotOfBinding(context, initialiser, field),
    );
    [call.value, call.args] = [object, [value]];
    defineMember(context, object, field, call.to);
  }
}

/** Until `super()` has returned, a constructor has no `this`. */
function awaitSuper(context: Context, constructor: ClassMethod): void {
  const statement = constructor.body.body.find(
    (one) =>
      one.type === 'ExpressionStatement' &&
      one.expression.type === 'CallExpression' &&
      one.expression.callee.type === 'Super',
  );
  // An earlier call, in a branch or an arrow, may have come first.
  if (!statement || /\bsuper\s*\(/.test(context.draft.code.slice(constructor.start!, statement.start!))) return;
  const call = spanOf((statement as ExpressionStatement).expression);
  context.scope.names.get('this')!.variable = {
    ...call,
    name: 'this',
    kind: 'this',
    owner: context.frame.index,
    scopeStart: constructor.start!,
    readyAt: call.end,
    initialiser: { start: 0, end: 0 },
    definition: call.start,
    hides: undefined,
  };
}

/** Gives the context in which instance fields are initialised. */
function visitConstructor(context: Context, node: Class, name: string, self: Slot): Context {
  const written = node.body.body.find((member) => member.type === 'ClassMethod' && member.kind === 'constructor');
  const named =
    written?.type === 'ClassMethod'
      ? context.defining(name, written.start!, written, written.key)
      : context.defining(name, context.definition.start, node, node.id ?? context.definition.id);
  const inner = openFunction(named, written ?? node, 'constructor', self);
  const fields = withNames(inner.inScope(context.scope), node, {});
  fields.scope.names.set('this', inner.scope.names.get('this')!);
  if (written?.type === 'ClassMethod') {
    if (node.superClass) awaitSuper(inner, written);
    visitBody(inner, written);
  } else if (node.superClass) {
    const call = inner.emit(Code.Call, node.superClass, NONE, slotOfKeyword(inner, 'super', node), '', THIS);
    call.args = inner.frame.summary.params = Array.from({ length: TUPLE_SIZE }, () => inner.frame.newSlot());
    call.flags |= Flag.Super | Flag.Fixed;
  }
  return fields;
}

export function visitClass(outer: Context, node: Class, to: Slot): void {
  const isDefined = outer.definition.value === node;
  const name = node.id?.name ?? (isDefined ? outer.definition.name : 'class');
  const self = outer.frame.newSlot();
  const prototype = outer.produce(Code.Load, node, self, 'prototype');
  outer.move(node, to, self);
  declareClassType(outer, node, name, self);

  const parent = node.superClass ? operand(outer, node.superClass) : NONE;
  const parentPrototype = parent === NONE ? NONE : outer.produce(Code.Load, node.superClass!, parent, 'prototype');
  if (parent !== NONE) {
    outer.emit(Code.Inherit, node, NONE, self, '', parent);
    outer.emit(Code.Inherit, node, NONE, prototype, '', parentPrototype);
  }
  // Inside its body a class has its own name from the start.
  const named = node.id ? withNames(outer, node, { [node.id.name]: self }) : outer;
  const instanceSide = withNames(named, node, { super: parent, 'super.': parentPrototype });
  const staticSide = withNames(named, node, { this: self, 'super.': parent });
  const fields = visitConstructor(instanceSide, node, name, self);
  const decorating = outer.draft.decorators ? named : outer;
  decorateClass(decorating, node, self, to);
  noteEarlyFieldReads(outer, node);
  noteObservedAttributes(outer, node);

  for (const member of node.body.body) {
    switch (member.type) {
      case 'ClassMethod':
      case 'ClassPrivateMethod': {
        if (member.kind === 'constructor') break;
        const owner = member.static ? self : prototype;
        const value = defineMethod(member.static ? staticSide : instanceSide, owner, name, member);
        decorateMember(decorating, { member, owner, value });
        break;
      }
      case 'ClassProperty':
      case 'ClassPrivateProperty':
      case 'ClassAccessorProperty': {
        const slots = decorateMember(decorating, { member, owner: member.static ? self : prototype, value: NONE });
        const initialisers = slots.map((slot) => new Binding(outer.frame, slot, undefined));
        if (member.static) defineField(staticSide, self, name, member, initialisers);
        else defineField(fields, THIS, name, member, initialisers);
        break;
      }
      case 'StaticBlock': {
        const block = withNames(staticSide, member, {});
        hoistVars(block, member.body);
        enterBlock(block, member.body, member.start!, true);
        for (const statement of member.body) block.execute(statement);
      }
    }
  }
}
