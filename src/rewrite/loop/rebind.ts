/** Hands the arguments of a tail call to the next round. */
import type { Node } from '@babel/types';
import type { Draft } from '../draft.js';
import { unwrap } from '../../summary/operands.js';
import type { CallPath, FunctionPath } from '../paths.js';
import { nodesUnder } from '../syntax.js';
import { hidesParameters, isCaptured, namesIn, parametersOf } from './locals.js';

/** All are lines, and statements come without their semicolon. Call them while rendering. */
export interface Rebinding {
  beforeLoop(): string[];
  loopHead: string;
  eachRound: string[];
  pass(call: CallPath): string[];
}

const NEVER_UNDEFINED = /Literal$|^(Binary|Array|Object|New|Update|Function|ArrowFunction)Expression$/;

const isDefined = (node: Node): boolean =>
  NEVER_UNDEFINED.test(node.type) || (node.type === 'UnaryExpression' && node.operator !== 'void');

/** Also sees through a constant, and a parameter with a default value that nothing assigns. */
function isDefinedAt(call: CallPath, value: Node): boolean {
  const binding = value.type === 'Identifier' ? call.scope.getBinding(value.name) : undefined;
  if (!binding?.constant) return isDefined(value);
  const { node } = binding.path;
  if (node.type === 'AssignmentPattern') return node.left === binding.identifier && isDefined(node.right);
  const isPlainConstant =
    binding.kind === 'const' && node.type === 'VariableDeclarator' && node.id === binding.identifier;
  return isPlainConstant && !!node.init && isDefined(node.init);
}

const valueParameters = (fn: FunctionPath): Node[] =>
  fn.node.params.filter((node) => node.type !== 'Identifier' || node.name !== 'this');

/** Each parameter's name with the expression that it gets, where no pattern, spread or default value is in play. */
function pairUp(fn: FunctionPath, call: CallPath): { name: string; value: Node | undefined }[] | undefined {
  const parameters = valueParameters(fn);
  const args = call.node.arguments;
  if (args.length > parameters.length || args.some(({ type }) => type === 'SpreadElement')) return undefined;
  const pairs = [];
  for (const [index, parameter] of parameters.entries()) {
    const target = parameter.type === 'AssignmentPattern' ? parameter.left : parameter;
    const value = args[index];
    if (target.type !== 'Identifier') return undefined;
    if (parameter.type === 'AssignmentPattern' && !(value && isDefinedAt(call, unwrap(value)))) return undefined;
    pairs.push({ name: target.name, value });
  }
  return pairs;
}

/** A parameter as the target of an assignment: with no type. */
function patternText(draft: Draft, parameter: Node): string {
  const hasDefault = parameter.type === 'AssignmentPattern';
  const target = hasDefault ? parameter.left : parameter;
  const end = ('typeAnnotation' in target && target.typeAnnotation?.start) || target.end!;
  const text = target.type === 'Identifier' ? target.name : draft.text({ start: target.start!, end });
  return text.replace(/\s*\??\s*$/, '') + (hasDefault ? ` = ${draft.text(parameter.right)}` : '');
}

function assignInPlace(draft: Draft, fn: FunctionPath, call: CallPath): string[] {
  const assigns = nodesUnder(call.node).some(
    ({ type }) => type === 'AssignmentExpression' || type === 'UpdateExpression',
  );
  const textOf = (value: Node | undefined): string => (value ? draft.text(value) : 'undefined');
  const changes = pairUp(fn, call)?.filter(({ name, value }) => assigns || textOf(value) !== name);
  if (changes) {
    const readsEarlier = changes.some(({ value }, index) =>
      changes.slice(0, index).some(({ name }) => value && namesIn(value).includes(name)),
    );
    if (!readsEarlier) return changes.map(({ name, value }) => `${name} = ${textOf(value)}`);
    return [`[${changes.map(({ name }) => name).join(', ')}] = [${changes.map((to) => textOf(to.value)).join(', ')}]`];
  }
  const parameters = valueParameters(fn);
  const values = call.node.arguments.map(textOf);
  const positional = parameters.filter(({ type }) => type !== 'RestElement').length;
  // TypeScript refuses to read past the end of a tuple.
  while (values.length < positional && !call.node.arguments.some(({ type }) => type === 'SpreadElement')) {
    values.push('undefined');
  }
  return [`[${parameters.map((node) => patternText(draft, node)).join(', ')}] = [${values.join(', ')}]`];
}

/** Each round declares the parameters anew, from a record that the round before left. */
function withFreshParameters(draft: Draft, fn: FunctionPath, calls: CallPath[]): Rebinding {
  const bindings = parametersOf(fn);
  const record = `{ ${bindings.map(({ identifier }) => identifier.name).join(', ')} }`;
  const next = draft.newName(fn.node, 'next');
  const bind = calls.some((call) => !pairUp(fn, call)) && draft.newName(fn.node, 'bind');
  const listOf = (nodes: Node[]): string => nodes.map((node) => draft.text(node)).join(', ');
  return {
    beforeLoop: () => (bind ? [`const ${bind} = (${listOf(valueParameters(fn))}) => (${record})`] : []),
    loopHead: `for (let ${next} = ${record}; ; )`,
    eachRound: [`${bindings.every(({ constant }) => constant) ? 'const' : 'let'} ${record} = ${next}`],
    pass(call): string[] {
      const fields = pairUp(fn, call)?.map(({ name, value }) => {
        const text = value ? draft.text(value) : 'undefined';
        return text === name ? name : `${name}: ${text}`;
      });
      return [`${next} = ${fields ? `{ ${fields.join(', ')} }` : `${bind}(${listOf(call.node.arguments)})`}`];
    },
  };
}

/** TypeScript cannot type `const next = node.next; node = next` in a loop if assigning narrows `node`. */
function confusesInference(call: CallPath, fn: FunctionPath): boolean {
  const canNarrow = (node: Node): boolean =>
    /^TS(UnionType|TypeReference)$/.test(node.type) || ('optional' in node && node.optional === true);
  const isLocal = (name: string): boolean => {
    const binding = call.scope.getBinding(name);
    return !!binding && binding.kind !== 'param' && binding.path.isDescendant(fn);
  };
  return valueParameters(fn).some((parameter, index) => {
    const argument = call.node.arguments[index];
    return argument && namesIn(argument).some(isLocal) && nodesUnder(parameter).some(canNarrow);
  });
}

export function planRebinding(draft: Draft, fn: FunctionPath, calls: CallPath[]): Rebinding {
  const needsFresh =
    parametersOf(fn).some((binding) => isCaptured(binding, fn)) ||
    calls.some((call) => hidesParameters(call, fn) || confusesInference(call, fn));
  if (needsFresh) return withFreshParameters(draft, fn, calls);
  return {
    beforeLoop: () => [],
    loopHead: 'while (true)',
    eachRound: [],
    pass: (call) => assignInPlace(draft, fn, call),
  };
}
