/** A Vue template as statements. */
import type { SFCTemplateBlock } from 'vue/compiler-sfc';
import type { Span } from '../model/program.js';
import {
  annotationIn,
  camelCase,
  cut,
  evaluate,
  handler,
  isCut,
  isIdentifier,
  perhaps,
  plainProp,
  render,
  repeat,
  SUPPLIED,
} from './component.js';
import { flatten, type Part, type Piece } from './pieces.js';
import { edited } from './script.js';
import { type Markup, spansOf } from './tags.js';

type Child = NonNullable<SFCTemplateBlock['ast']>['children'][number];
type Element = Extract<Child, { tag: string }>;
type Directive = Extract<Element['props'][number], { modifiers: unknown }>;
type Expression = NonNullable<Directive['exp']>;

export interface TemplateScope {
  /** The expression that a tag stands for, if it is known. */
  componentFor(tag: string): string | undefined;
  /** The expressions that stand for a `.vue` file, and so for a function. */
  functions: ReadonlySet<string>;
  /** Without `<script setup>`, a name in the template is a property of the instance, not a variable of the script. */
  seesScript: boolean;
}

// Vue's enums of node and element types, which its compiler does not export.
const TEXT = 2;
const COMMENT = 3;
const INTERPOLATION = 5;
const DIRECTIVE = 7;
const COMPONENT = 1;
const STRUCTURAL = new Set(['if', 'else-if', 'else', 'for', 'slot', 'on']);
const FUNCTION = /^\s*(?:async\s+)?(?:function\b|(?:\([^)]*\)|[\w$]+)\s*(?::[^=]+)?=>)/;

/** The name under which the module imports Vue's `h`, which also renders a component that is an object. */
export const RENDER = '$$h';

/** In a template these may name props. A keyword can only stand alone there, and the others anywhere. */
const KEYWORD =
  /^(?:await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|export|extends|finally|for|function|if|import|in|instanceof|new|return|super|switch|throw|try|typeof|var|void|while|with|let|yield|arguments|eval|null|this|true|false)$/;
const RESERVED = /(?<![\w$.'"`-])(?:implements|interface|package|private|protected|public|static)(?![\w$'"`-])/g;

/** The variable that stands for a name in a template. */
export function variableFor(name: string): string {
  return KEYWORD.test(name) ? `${name}_` : name.replace(RESERVED, '$&_');
}

function spanOfVue({ loc }: Pick<Child, 'loc'>): Span {
  return { start: loc.start.offset, end: loc.end.offset };
}

export function translateTemplate(text: string, children: Child[], scope: TemplateScope): Markup {
  const annotations: Piece[] = [];

  function code(expression: Expression | undefined): Piece[] {
    if (!expression || !('content' in expression) || !scope.seesScript) return [SUPPLIED];
    const { content, loc } = expression;
    const span = spanOfVue(expression);
    const isEmpty = /^(?:\s|\/\*.*?\*\/|\/\/[^\n]*)*$/s.test(content);
    if (isEmpty) return [SUPPLIED];
    const isLiteral = /^(?:null|true|false)$/.test(content.trim());
    // They differ where the source has an entity, as `&amp;&amp;`.
    if (loc.source !== content || (KEYWORD.test(content.trim()) && !isLiteral)) {
      return [{ text: variableFor(content.trim()), at: span.start }];
    }
    const ends = spansOf(content, RESERVED).map(({ end }) => span.start + end);
    return edited(
      span,
      ends.map((end) => ({ start: end, end, pieces: ['_'] })),
    );
  }

  function propOf(prop: Element['props'][number]): Piece[] {
    if (prop.type !== DIRECTIVE) return plainProp(camelCase(prop.name), prop.value?.content ?? '');
    const { name, arg, exp } = prop;
    if (name !== 'bind' && name !== 'model') return [];
    if (!arg) return [name === 'bind' ? '...(' : 'modelValue: (', ...code(exp), '\n),'];
    const key = 'content' in arg && arg.isStatic ? camelCase(arg.content) : '';
    return key === 'key' || key === 'is'
      ? []
      : [`${JSON.stringify(key)}: (`, ...(exp ? code(exp) : [shorthand(arg)]), '\n),'];
  }

  /** `:node` is short for `:node="node"`. */
  function shorthand(arg: Expression): Piece {
    const name = 'content' in arg && scope.seesScript ? camelCase(arg.content) : '';
    return isIdentifier(name) ? { text: variableFor(name), at: arg.loc.start.offset } : SUPPLIED;
  }

  function ownCall(element: Element, directives: Directive[]): Piece[] {
    const { tag, tagType, loc } = element;
    const is = directives.find(({ name, arg }) => name === 'bind' && arg?.loc.source === 'is');
    const named = tagType === COMPONENT ? scope.componentFor(tag) : undefined;
    const callee = /^[cC]omponent$/.test(tag) && is ? ['(', ...code(is.exp), '\n)'] : named && [named];
    const through = named && scope.functions.has(named) ? undefined : RENDER;
    if (callee) return render(callee, element.props.flatMap(propOf), loc.start.offset, tag, through);
    return directives.flatMap(({ name, exp }) => (exp && !STRUCTURAL.has(name) ? evaluate(...code(exp)) : []));
  }

  function partsOfElement(element: Element): Part<Child>[] {
    const directives = element.props.filter((prop): prop is Directive => prop.type === DIRECTIVE);
    const find = (...names: string[]): Directive | undefined => directives.find(({ name }) => names.includes(name));
    const handlers = directives.flatMap(({ name, exp }) => {
      if (name !== 'on' || !exp) return [];
      const isValue = FUNCTION.test(exp.loc.source) || exp.loc.source.trimStart().startsWith('{');
      return isValue ? evaluate(...code(exp)) : handler(...code(exp));
    });
    const slot = find('slot')?.exp;
    let inside: Part<Child>[] = partsOfAll(element.children);
    if (slot && scope.seesScript) inside = ['let ', ...code(slot), `\n= ${SUPPLIED};\n`, ...inside];
    if (slot || element.tagType === COMPONENT || element.tag === 'slot') inside = perhaps(inside);
    let parts = [...handlers, ...ownCall(element, directives), ...inside];

    const loop = find('for')?.forParseResult;
    if (loop) {
      const declares = (alias: Expression | undefined): boolean => alias !== undefined && scope.seesScript;
      const others = [loop.key, loop.index]
        .filter(declares)
        .flatMap((one) => ['let ', ...code(one), ` = ${SUPPLIED};`]);
      const item = declares(loop.value) ? code(loop.value) : ['$$item'];
      parts = repeat(item, code(loop.source), [...others, ...parts]);
    }
    const test = find('if', 'else-if', 'else');
    if (test?.name === 'if') return ['if (', ...code(test.exp), '\n) {\n', ...parts, '}\n'];
    if (test?.exp) return perhaps(['if (', ...code(test.exp), '\n) {\n', ...parts, '}\n']);
    return test ? perhaps(parts) : parts;
  }

  function partsOfAll(nodes: Child[]): Part<Child>[] {
    const rest = nodes.filter((node) => node.type !== TEXT || node.content.trim() !== '').reverse();
    const parts: Part<Child>[] = [];
    for (let node = rest.pop(); node; node = rest.pop()) {
      if (node.type !== COMMENT) parts.push({ node });
      else if (!isCut(text, spanOfVue(node))) annotations.push(...annotationIn(text, spanOfVue(node)));
      else {
        const next = rest.at(-1)?.type === COMMENT ? undefined : rest.pop();
        parts.push(...cut(text, spanOfVue(node), next ? [{ node: next }] : []));
      }
    }
    return parts;
  }

  function partsOf(node: Child): Part<Child>[] {
    if (node.type === INTERPOLATION) return evaluate(...code(node.content));
    return 'tag' in node ? partsOfElement(node) : [];
  }

  return { body: flatten(partsOfAll(children), partsOf), annotations };
}
