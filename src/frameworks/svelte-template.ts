/** Svelte markup as statements. A snippet is a function, and `{@render}` calls it. */
import type { Node } from '@babel/types';
import type { AST } from 'svelte/compiler';
import { nodesUnder } from '../summary/walk.js';
import {
  annotationIn,
  cut,
  evaluate,
  isCut,
  perhaps,
  plainProp,
  render,
  repeat,
  SELF,
  SHOW,
  SUPPLIED,
} from './component.js';
import { flatten, type Part, type Piece } from './pieces.js';
import { awaitsIn, spanOf } from './script.js';
import type { Markup } from './tags.js';

type Child = AST.Fragment['nodes'][number];
type Attribute = AST.BaseElement['attributes'][number];
type Element = Extract<Child, { attributes: unknown }>;

function expressionsOf(attribute: Attribute): object[] {
  if (attribute.type === 'LetDirective') return [];
  if ('expression' in attribute) return attribute.expression ? [attribute.expression] : [];
  const values = attribute.value === true ? [] : [attribute.value].flat();
  return values.flatMap((value) => (value.type === 'ExpressionTag' ? [value.expression] : []));
}

function propOf(attribute: Attribute): Piece[] {
  if (attribute.type === 'SpreadAttribute') return ['...(', spanOf(attribute.expression), '),'];
  if (attribute.type === 'Attribute' && Array.isArray(attribute.value) && attribute.value.length === 1) {
    const [part] = attribute.value;
    if (part!.type === 'Text') return plainProp(attribute.name, part!.data);
  }
  const isProp = attribute.type === 'Attribute' || attribute.type === 'BindDirective';
  const key = JSON.stringify(isProp ? attribute.name : '');
  return expressionsOf(attribute).flatMap((expression) => [`${key}: (`, spanOf(expression), '),']);
}

function declare(pattern: object | null | undefined, value: Piece = SUPPLIED): Piece[] {
  return pattern ? ['let ', spanOf(pattern), ' = (', value, ');\n'] : [];
}

/** `let:item` and `let:item={pattern}` declare what a slot is given. */
function slotVariables({ attributes }: Element): Piece[] {
  return attributes.flatMap((one) => {
    if (one.type !== 'LetDirective') return [];
    return one.expression ? declare(one.expression) : [`let ${one.name} = ${SUPPLIED};\n`];
  });
}

/** Svelte evaluates `{@const}` tags before the rest of their block, each after those that it reads. */
function constantsFirst(nodes: Child[]): Child[] {
  const constants = nodes.filter((node) => node.type === 'ConstTag');
  if (constants.length === 0) return nodes;
  const waiting = constants.map((node) => {
    const { id, init } = node.declaration.declarations[0]!;
    const namesUnder = (code: object): string[] =>
      nodesUnder(code as Node).flatMap((inner) => (inner.type === 'Identifier' ? inner.name : []));
    const declares = namesUnder(id);
    return { node, declares, reads: new Set(init ? namesUnder(init) : []) };
  });
  const ordered: Child[] = [];
  while (waiting.length > 0) {
    const ready = waiting.findIndex(
      (one) => !waiting.some((other) => other !== one && other.declares.some((name) => one.reads.has(name))),
    );
    ordered.push(waiting.splice(Math.max(ready, 0), 1)[0]!.node);
  }
  return [...ordered, ...nodes.filter((node) => node.type !== 'ConstTag')];
}

export function translateMarkup(text: string, root: AST.Fragment): Markup {
  const annotations: Piece[] = [];
  /** The comment that speaks of a node. */
  const leading = new Map<Child, AST.Comment>();

  /** A comment just above a snippet annotates the snippet. Any other but a cut annotates the component. */
  function childrenOf(fragment: AST.Fragment | null | undefined): Part<Child>[] {
    const nodes = (fragment?.nodes ?? []).filter((node) => node.type !== 'Text' || node.data.trim() !== '');
    for (const [index, node] of nodes.entries()) {
      if (node.type !== 'Comment') continue;
      const next = nodes[index + 1];
      if (next && (isCut(text, node) || next.type === 'SnippetBlock')) leading.set(next, node);
      else if (isCut(text, node)) leading.set(node, node);
      else annotations.push(...annotationIn(text, node));
    }
    return constantsFirst(nodes).map((node) => ({ node }));
  }

  function withComment(node: Child): Part<Child>[] {
    const comment = leading.get(node);
    if (!comment) return partsOf(node);
    // A block around a declaration would hide it.
    const declares = node.type === 'SnippetBlock' || 'declaration' in node;
    return declares ? [...annotationIn(text, comment), ...partsOf(node)] : cut(text, comment, partsOf(node));
  }

  function block(fragment: AST.Fragment | null | undefined, variables: Piece[] = []): Part<Child>[] {
    return ['{\n', ...variables, '{\n', ...childrenOf(fragment), '}}\n'];
  }

  function partsOfComponent(node: Element, callee: Piece[]): Part<Child>[] {
    const snippets = node.fragment.nodes.filter((child) => child.type === 'SnippetBlock');
    const props = [...node.attributes.flatMap(propOf), ...snippets.map(({ expression }) => `${expression.name},`)];
    // A snippet is declared where the call can name it. The rest is content that the child may or may not show.
    const content = childrenOf(node.fragment).flatMap((part) =>
      typeof part === 'object' && 'node' in part && part.node.type !== 'SnippetBlock' && !('declaration' in part.node)
        ? perhaps([part])
        : [part],
    );
    return ['{\n', ...slotVariables(node), ...content, ...render(callee, props, node.start, node.name), '}\n'];
  }

  function partsOfElement(node: Element): Part<Child>[] {
    if (node.type === 'Component') return partsOfComponent(node, [node.name]);
    if (node.type === 'SvelteSelf') return partsOfComponent(node, [SELF]);
    if (node.type === 'SvelteComponent') return partsOfComponent(node, ['(', spanOf(node.expression), ')']);
    const values = node.attributes.flatMap(expressionsOf).flatMap((expression) => evaluate(spanOf(expression)));
    const inside = block(node.fragment, slotVariables(node));
    return [...values, ...(node.type === 'RegularElement' ? inside : perhaps(inside))];
  }

  function partsOfSnippet({ start, expression, parameters, body }: AST.SnippetBlock): Part<Child>[] {
    const list = parameters.flatMap((parameter) => [spanOf(parameter), ',']);
    return [
      { text: `${awaitsIn(body) ? 'async ' : ''}function `, at: start },
      spanOf(expression),
      '(',
      ...list,
      ')',
      ...block(body),
    ];
  }

  function partsOf(node: Child): Part<Child>[] {
    switch (node.type) {
      case 'IfBlock':
        return ['if (', spanOf(node.test), ')', ...block(node.consequent), 'else', ...block(node.alternate)];
      case 'EachBlock': {
        const item = node.context ? spanOf(node.context) : '$$item';
        const body = block(node.body, node.index ? [`let ${node.index} = ${SUPPLIED};\n`] : []);
        return [...repeat([item], [spanOf(node.expression)], body), ...perhaps(block(node.fallback))];
      }
      case 'AwaitBlock':
        return [
          ...evaluate(spanOf(node.expression)),
          ...perhaps(block(node.pending)),
          ...perhaps(block(node.then, declare(node.value))),
          ...perhaps(block(node.catch, declare(node.error))),
        ];
      case 'KeyBlock':
        return [...evaluate(spanOf(node.expression)), ...block(node.fragment)];
      case 'SnippetBlock':
        return partsOfSnippet(node);
      case 'RenderTag':
        return [`${SHOW}(`, spanOf(node.expression), '\n);\n'];
      case 'ConstTag':
        return node.declaration.declarations.flatMap(({ id, init }) => declare(id, init ? spanOf(init) : SUPPLIED));
      default:
        if ('attributes' in node) return partsOfElement(node);
        if ('declaration' in node) return [spanOf(node.declaration), ';\n'];
        return 'expression' in node ? evaluate(spanOf(node.expression)) : [];
    }
  }

  return { body: flatten(childrenOf(root), withComment), annotations };
}
