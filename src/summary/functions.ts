import type { Function as FunctionNode, Node } from '@babel/types';
import type { FunctionKind } from '../model/program.js';
import { Context } from './context.js';
import { declare, declareVariable, enterBlock, hoistVars, namesIn } from './declarations.js';
import { executeAll } from './narrowing.js';
import { Code, NONE, RETURN, type Slot, THIS } from './ops.js';
import { slotFeeding } from './patterns.js';
import { Binding, emptyFunction, Frame, lookUp, Scope } from './scope.js';
import { spanOf } from './tree.js';
import { declareTypeParameters } from './type-names.js';
import { noteReceiverType, noteReturnType, noteType } from './types.js';

/** Starts a function, named by its definition, and gives the context of its parameters. */
export function openFunction(outer: Context, node: Node, kind: FunctionKind, to: Slot): Context {
  const { draft, definition } = outer;
  const summary = emptyFunction(spanOf(node), kind, outer.frame.index);
  const ownId = node.type === 'FunctionExpression' ? node.id : undefined;
  const isDefined = definition.value === node;
  const id = isDefined ? (definition.id ?? ownId) : ownId;
  summary.name = isDefined ? definition.name : (ownId?.name ?? definition.name);
  if (ownId && !summary.name.endsWith(ownId.name) && !summary.name.includes('.')) summary.name = ownId.name;
  summary.anonymous = !isDefined && !ownId;
  summary.definition = definition.start;
  // The scope of a class's members starts where the class does.
  if (node.type === 'FunctionDeclaration' || node.type === 'ClassMethod' || node.type === 'ClassPrivateMethod')
    summary.madeAt = outer.scope.start;
  if (id) summary.at = spanOf(ownId ?? id);
  if (id?.type === 'Identifier' && !ownId) summary.at.end = id.start! + id.name.length;

  const frame = new Frame(draft.frames.length, summary);
  draft.frames.push(frame);
  draft.summary.functions.push(summary);
  outer.emit(Code.Closure, node, to).index = frame.index;

  const own = { name: summary.name, start: summary.definition, value: undefined, id: undefined };
  let context = new Context(draft, frame, new Scope(outer.scope, node.start!), own, 0, -1, outer.narrowing);
  if (ownId) {
    context.emit(Code.Self, ownId, declare(context, ownId).slot);
    context = context.inScope(new Scope(context.scope, node.start!));
  }
  if (kind !== 'arrow') context.scope.names.set('this', new Binding(frame, THIS, undefined));
  return context;
}

function visitParameters(context: Context, params: Node[]): void {
  const { summary } = context.frame;
  const real = params.filter((param) => param.type !== 'Identifier' || param.name !== 'this');
  for (const param of real) {
    for (const [id, end] of namesIn(param)) {
      summary.declaredParams.push(declareVariable(context, id, 'parameter', end, undefined, param.start!).slot);
    }
  }
  for (const param of real) {
    const pattern = param.type === 'TSParameterProperty' ? param.parameter : param;
    const target = pattern.type === 'AssignmentPattern' ? pattern.left : pattern;
    const slot = slotFeeding(context, pattern.type === 'RestElement' ? pattern.argument : pattern);
    if (pattern.type === 'RestElement') summary.rest = slot;
    else summary.params.push(slot);
    if ('typeAnnotation' in target) noteType(context, slot, '', target.typeAnnotation);
    if (param !== pattern && target.type === 'Identifier') {
      context.define(param, THIS, target.name, lookUp(context.scope, target.name)!.slot);
      noteType(context, THIS, target.name, target.typeAnnotation);
    }
  }
}

export function visitBody(context: Context, node: FunctionNode): void {
  const { summary } = context.frame;
  summary.async = node.async === true;
  summary.generator = node.generator === true;
  declareTypeParameters(context.draft, node);
  noteReceiverType(context, node);
  noteReturnType(context, node);
  visitParameters(context, node.params);
  const { body } = node;
  if (body.type !== 'BlockStatement') return context.evaluate(body, RETURN);
  // Default values do not see the body's declarations.
  const hasDefaults = node.params.some((param) => param.type !== 'Identifier');
  const inner = hasDefaults ? context.inScope(new Scope(context.scope, body.start!)) : context;
  if (hasDefaults) for (const [name, binding] of context.scope.names) inner.scope.names.set(name, binding);
  hoistVars(inner, body.body);
  enterBlock(inner, body.body, body.start!, true);
  executeAll(inner, body.body);
}

export function visitFunction(outer: Context, node: FunctionNode, kind: FunctionKind, to: Slot): void {
  visitBody(openFunction(outer, node, kind, to === NONE ? outer.frame.newSlot() : to), node);
}
