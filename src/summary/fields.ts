/** Finds class fields that are read before their initialiser has run. */
import type { Class, Node } from '@babel/types';
import type { Context } from './context.js';
import { staticKey, unwrap } from './operands.js';
import { toleratesUndefined } from './references.js';
import { childrenOf, spanOf } from './tree.js';

type Member = Class['body']['body'][number];

function nameOf(member: Member): string | undefined {
  return 'key' in member ? staticKey(member.key, 'computed' in member && member.computed) : undefined;
}

const isField = (member: Member): boolean => member.type === 'ClassProperty' || member.type === 'ClassPrivateProperty';

/** The children that are evaluated whenever the node is. */
function surelyEvaluated(node: Node): Node[] {
  if (/Function|Method|^Class|^Optional|Loop|^(For|While|Try|Switch)/.test(node.type)) return [];
  if (node.type === 'LogicalExpression') return [node.left];
  if (node.type === 'ConditionalExpression' || node.type === 'IfStatement') return [node.test];
  if (node.type === 'AssignmentExpression' && node.operator === '=') return [node.right];
  if (node.type !== 'BlockStatement') return childrenOf(node);
  const end = node.body.findIndex((statement) => !/^(Expression|Variable)/.test(statement.type));
  return end < 0 ? node.body : node.body.slice(0, end + 1);
}

/** The `this.name` that an initialiser surely reads, also in the class's own methods and getters that it runs. */
function ownReads(initialiser: Node, methods: Map<string, Node>, className: string | undefined): [string, Node][] {
  const reads: [string, Node][] = [];
  const called = new Set<Node>();
  const pending = new Set([initialiser]);
  for (const node of pending) {
    if (node.type === 'CallExpression') called.add(unwrap(node.callee));
    if (node.type === 'MemberExpression') {
      const { object } = node;
      const isOwn = object.type === 'ThisExpression' || (object.type === 'Identifier' && object.name === className);
      const name = isOwn ? staticKey(node.property, node.computed) : undefined;
      const method = name === undefined ? undefined : methods.get(name);
      if (name !== undefined) reads.push([name, node]);
      if (method?.type === 'ClassMethod' || method?.type === 'ClassPrivateMethod') {
        const runs = method.kind === 'get' || called.has(node);
        if (runs && !method.async && !method.generator) pending.add(method.body);
      }
    }
    for (const child of surelyEvaluated(node)) pending.add(child);
  }
  return reads;
}

function checkSide(context: Context, node: Class, isStatic: boolean): void {
  const members = node.body.body.filter((member) => 'static' in member && member.static === isStatic);
  const pending = new Map<string | undefined, Member>();
  const methods = new Map<string, Node>();
  for (const member of members.toReversed()) {
    if (isField(member) && 'value' in member && member.value) pending.set(nameOf(member), member);
    else if (member.type.endsWith('Method')) methods.set(nameOf(member) ?? '', member);
  }
  const { summary, code } = context.draft;
  for (const member of members) {
    if (!isField(member) || !('value' in member) || !member.value) continue;
    for (const [name, read] of ownReads(member.value, methods, isStatic ? node.id?.name : undefined)) {
      const field = pending.get(name);
      if (!field || !('value' in field) || methods.has(name)) continue;
      // A superclass may have given a public field a value already.
      if (!name.startsWith('#') && (node.superClass || toleratesUndefined(code, read))) continue;
      const variable = summary.variables.push({
        ...spanOf(field.key),
        name,
        kind: 'field',
        owner: context.frame.index,
        scopeStart: node.start!,
        readyAt: field.end!,
        initialiser: spanOf(field.value!),
        definition: field.start!,
        hides: undefined,
      });
      summary.earlyReads.push({ ...spanOf(read), variable: variable - 1 });
    }
    pending.delete(nameOf(member));
  }
}

export function noteEarlyFieldReads(context: Context, node: Class): void {
  if (!node.body.body.some(isField)) return;
  checkSide(context, node, false);
  checkSide(context, node, true);
}
