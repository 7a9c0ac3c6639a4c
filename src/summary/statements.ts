import type {
  ForInStatement,
  ForOfStatement,
  ForStatement,
  Node,
  SwitchStatement,
  TryStatement,
  VariableDeclaration,
} from '@babel/types';
import { visitClass } from './classes.js';
import { constantOperand } from './constants.js';
import type { Context } from './context.js';
import { declareVariable, declareVariables, enterBlock, namesIn } from './declarations.js';
import { noteEntries } from './entries.js';
import { visitFunction } from './functions.js';
import { visitModuleStatement } from './modules.js';
import { visitEnum, visitNamespace } from './namespaces.js';
import { assuming, castOf, endsInExit, executeAll, receiverOperand } from './narrowing.js';
import { exactOperand, unwrap } from './operands.js';
import { Code, Flag, NONE, RETURN } from './ops.js';
import { slotFeeding } from './patterns.js';
import { writeName } from './references.js';
import { lookUp, Scope } from './scope.js';
import { declareType, noteCast, noteThisType, noteType } from './types.js';

const MAY_BE_TEXT = new Set(['StringLiteral', 'TemplateLiteral', 'BinaryExpression', 'Identifier']);

function visitVariables(context: Context, node: VariableDeclaration, start: number): void {
  if (node.declare) return;
  for (const [index, { id, init }] of node.declarations.entries()) {
    if (!init) {
      const declared = id.type === 'Identifier' && id.typeAnnotation && lookUp(context.scope, id.name);
      if (declared) noteType(context, declared.slot, '', id.typeAnnotation);
      continue;
    }
    const value = unwrap(init);
    const target = slotFeeding(context, id);
    if ('typeAnnotation' in id && id.typeAnnotation) noteType(context, target, '', id.typeAnnotation);
    else noteCast(context, target, castOf(init));
    if ('typeAnnotation' in id) noteThisType(context, id.typeAnnotation, value);
    if (id.type !== 'Identifier') {
      context.evaluate(value, target);
      continue;
    }
    const named = context.defining(id.name, index === 0 ? start : id.start!, value, id);
    const isSymbol = value.type === 'CallExpression' && context.draft.code.startsWith('Symbol', value.start!);
    const isChoice = value.type === 'ConditionalExpression' && value.consequent.type === 'StringLiteral';
    if (isSymbol || isChoice || MAY_BE_TEXT.has(value.type))
      context.move(id, target, exactOperand(named, value), Flag.Exact);
    else if (value.type === 'NumericLiteral' && node.kind === 'const')
      context.move(id, target, constantOperand(named, id.name, value) ?? NONE, Flag.Exact);
    else named.evaluate(value, target);
    if (node.kind.endsWith('using')) {
      context.emit(Code.Invoke, id, NONE, target, node.kind === 'using' ? '@@dispose' : '@@asyncDispose').flags |=
        Flag.Conditional;
    }
  }
}

function enterLoop(outer: Context, node: Node, head: Node | null | undefined, source?: Node): Context {
  if (head?.type !== 'VariableDeclaration' || head.kind === 'var') return outer;
  const context = outer.inScope(new Scope(outer.scope, node.start!));
  declareVariables(context, head, node.start!, source);
  return context;
}

function visitFor(outer: Context, node: ForStatement): void {
  const context = enterLoop(outer, node, node.init);
  if (node.init?.type === 'VariableDeclaration') context.execute(node.init);
  else if (node.init) context.evaluate(node.init, NONE);
  const body = context.inBranch(node.body, Flag.InLoop);
  if (node.test) context.evaluate(node.test, NONE);
  if (node.update) body.evaluate(node.update, NONE);
  body.execute(node.body);
}

function visitForEach(outer: Context, node: ForInStatement | ForOfStatement): void {
  const { left, right } = node;
  const context = enterLoop(outer, node, left, right);
  const body = context.inBranch(node.body, Flag.InLoop);
  const pattern = left.type === 'VariableDeclaration' ? left.declarations[0]!.id : left;
  const target = slotFeeding(body, pattern);
  noteEntries(context, pattern, right);
  const source = receiverOperand(context, right);
  if (node.type === 'ForInStatement') context.emit(Code.Trap, right, NONE, source, 'ownKeys');
  else if (!node.await) context.emit(Code.Iterate, right, target, source);
  else {
    context.frame.firstAwait = Math.min(context.frame.firstAwait, right.end!);
    context.emit(Code.Await, right, target, context.produce(Code.Iterate, right, source));
  }
  body.execute(node.body);
}

function visitSwitch(outer: Context, node: SwitchStatement): void {
  outer.evaluate(node.discriminant, NONE);
  const context = enterBlock(
    outer,
    node.cases.flatMap((clause) => clause.consequent),
    node.discriminant.end!,
  );
  for (const binding of context === outer ? [] : context.scope.names.values()) {
    if (!binding.variable || binding.variable.kind === 'enum') continue;
    const { readyAt } = binding.variable;
    const last = node.cases.find(({ end, consequent }) => end! >= readyAt && endsInExit(consequent.at(-1)));
    if (last) binding.skippedFrom = last.end!;
  }
  for (const clause of node.cases) {
    const branch = context.inBranch(clause);
    if (clause.test) branch.evaluate(clause.test, NONE);
    for (const statement of clause.consequent) branch.execute(statement);
  }
}

function visitTry(context: Context, { block, handler, finalizer }: TryStatement): void {
  (handler ? context.inTry() : context).execute(block);
  if (finalizer) context.execute(finalizer);
  if (!handler) return;
  const caught = context.inBranch(handler).inScope(new Scope(context.scope, handler.start!));
  for (const [id, end] of handler.param ? namesIn(handler.param) : [])
    declareVariable(caught, id, 'parameter', end, undefined, handler.start!);
  if (handler.param) caught.assign(handler.param, NONE);
  caught.execute(handler.body);
}

export function visitStatement(context: Context, statement: Node): void {
  const { frame } = context;
  const start = statement.start!;
  const node = visitModuleStatement(context, statement);
  switch (node?.type) {
    case 'ExpressionStatement':
      return (frame.index === 0 ? context.defining(context.definition.name, start) : context).evaluate(
        node.expression,
        NONE,
      );
    case 'VariableDeclaration':
      return visitVariables(context, node, start);
    case 'BlockStatement':
      return executeAll(enterBlock(context, node.body, start), node.body);
    case 'IfStatement':
      context.evaluate(node.test, NONE);
      assuming(context.inBranch(node.consequent), node.test, true).execute(node.consequent);
      if (!node.alternate) return;
      assuming(context.inBranch(node.alternate), node.test, false).execute(node.alternate);
      frame.forks.push({
        ways: [node.consequent, node.alternate].flatMap((way) => (endsInExit(way) ? [] : way.start!)),
        branch: context.branch,
        end: node.end!,
      });
      return;
    case 'ReturnStatement':
      frame.firstExit = Math.min(frame.firstExit, node.end!);
      if (!node.argument) return;
      noteCast(context, RETURN, castOf(node.argument));
      return context.evaluate(node.argument, RETURN);
    case 'FunctionDeclaration': {
      const name = node.id?.name ?? 'default';
      const slot = writeName(context, name, node);
      return visitFunction(context.defining(name, start, node, node.id ?? undefined), node, 'function', slot);
    }
    case 'ClassDeclaration': {
      if (node.declare) return;
      const name = node.id?.name ?? 'default';
      return visitClass(
        context.defining(name, start, node, node.id ?? undefined),
        node,
        writeName(context, name, node),
      );
    }
    case 'ForStatement':
      return visitFor(context, node);
    case 'ForInStatement':
    case 'ForOfStatement':
      return visitForEach(context, node);
    case 'WhileStatement':
    case 'DoWhileStatement':
      context.inBranch(node.test, Flag.InLoop).evaluate(node.test, NONE);
      return context.inBranch(node.body, Flag.InLoop).execute(node.body);
    case 'SwitchStatement':
      return visitSwitch(context, node);
    case 'TryStatement':
      return visitTry(context, node);
    case 'ThrowStatement':
      return context.evaluate(node.argument, NONE);
    case 'LabeledStatement':
      return context.inBranch(node.body).execute(node.body);
    case 'WithStatement':
      context.evaluate(node.object, NONE);
      return context.inBranch(node.body).execute(node.body);
    case 'TSEnumDeclaration':
      return visitEnum(context, node);
    case 'TSModuleDeclaration':
      return visitNamespace(context, node);
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
      return declareType(context, node);
  }
}
