/** A Vue single-file component as a module whose default export is a function that sets it up and renders it. */
import { basename, extname } from 'node:path';
import type { ExportDefaultDeclaration, ObjectExpression, Statement } from '@babel/types';
import type { Span } from '../model/program.js';
import {
  annotationIn,
  boundAs,
  camelCase,
  finish,
  isIdentifier,
  nameComponent,
  openComponent,
  pascalCase,
  PROPS,
  registeredAs,
  SELF,
} from './component.js';
import type { Piece, Translated } from './pieces.js';
import { languageOf } from './script-tags.js';
import { awaitsIn, edited, liftImports, namesDeclaredBy, NO_SCRIPT, parseScript, spanOf } from './script.js';
import type { Edit, Script } from './script.js';
import { type Markup, readTags } from './tags.js';
import { type Block, type Blocks, blocksOf, type VueCompiler } from './vue-blocks.js';
import { macroCall, propNames, propsEdits } from './vue-macros.js';
import { instanceEdits, keysOf, optionOf, optionsIn } from './vue-options.js';
import { RENDER, type TemplateScope, translateTemplate, variableFor } from './vue-template.js';

const OPTIONS = '$$options';
/** These tags mean Vue's own components, also in a file of that name. */
const BUILT_IN = new Set(['KeepAlive', 'Suspense', 'Teleport', 'Transition', 'TransitionGroup', 'Component']);
const SCRIPT_LANGUAGE = /^(?:[jt]sx?|typescript|javascript|babel|es6)$/;

interface Component extends Blocks {
  text: string;
  path: string;
  plain: Script;
  instance: Script;
  /** The tags that a plugin of the bundler imports. */
  bound: ReadonlySet<string>;
}

/** What `<script>` exports by default, which the component's function replaces. */
interface Exported {
  options?: ObjectExpression;
  /** Its options are those of a class's decorator, which `OPTIONS` does not have. */
  isClass?: boolean;
  /** Gives `OPTIONS` its value, inside the function. */
  value: Piece[];
  edits: Edit[];
  /** Where the function goes: in the place of `export default`, so that an annotation there is the component's. */
  place: Span;
  imports: Piece[];
}

export function readVue(
  text: string,
  path: string,
  compiler?: VueCompiler,
  bound: ReadonlySet<string> = new Set(),
): Translated {
  const blocks = blocksOf(text, path, compiler);
  if ('unreadable' in blocks) return blocks;
  const lang = blocks.setup?.lang ?? blocks.script?.lang;
  if (lang && !SCRIPT_LANGUAGE.test(lang)) return { unreadable: `its script is in ${lang}`, isExcused: true };
  const language = languageOf(lang);
  const [plain = NO_SCRIPT, instance = NO_SCRIPT] = [blocks.script, blocks.setup].map((block) =>
    block ? parseScript(text, block, language) : NO_SCRIPT,
  );
  const { pieces, body } = piecesOf({ ...blocks, text, path, plain, instance, bound });
  const translation = finish(text, pieces, nameComponent(path, text, [plain, instance], body), language);
  const notice = whatIsLeftOut(blocks);
  return notice ? { ...translation, notice } : translation;
}

function whatIsLeftOut({ template, setup }: Blocks): string | undefined {
  if (template?.src) return 'its template is in another file, and was not read';
  if (template?.lang && template.lang !== 'html') return `its template is in ${template.lang}, and was not read`;
  // Without `<script setup>`, a template's expressions are not read with a compiler either.
  return template && setup && !template.ast
    ? 'Vue 3 is not installed, so only the tags of its template were read'
    : undefined;
}

/** A class or function with a name stays where it is, since the rest of the script may use it. */
function exportedDeclaration(text: string, statement: ExportDefaultDeclaration, end: Span): Exported {
  const { declaration } = statement;
  const isClass = declaration.type === 'ClassDeclaration';
  const name = 'id' in declaration && declaration.type.endsWith('Declaration') ? declaration.id?.name : undefined;
  if (!isClass && !name) {
    const options = optionsIn(declaration);
    const value = edited(spanOf(declaration), instanceEdits(options));
    return { options, value, edits: [], place: spanOf(statement), imports: [] };
  }
  // Decorators may stand before `export`.
  const searchFrom =
    (isClass && text[statement.start!] === '@' && declaration.decorators?.at(-1)?.end) || statement.start!;
  const head = text.slice(searchFrom, statement.end!);
  const keywords = /\bexport\s+default\b/.exec(head)!;
  const start = searchFrom + keywords.index;
  const edits: Edit[] = [{ start, end: start + keywords[0].length, pieces: [] }];
  const afterClass = searchFrom + head.search(/\bclass\b/) + 'class'.length;
  if (!name) edits.push({ start: afterClass, end: afterClass, pieces: [' $$class'] });
  const options = isClass ? optionsIn(declaration.decorators?.[0]?.expression) : undefined;
  return { options, isClass, value: [name ?? '$$class'], edits, place: end, imports: [] };
}

function exportedBy({ text, plain, script }: Component): Exported {
  const place = { start: plain.end, end: plain.end };
  if (script?.src) {
    const from = JSON.stringify(script.src);
    return {
      value: ['$$imported'],
      edits: [],
      place,
      imports: [`import $$imported from ${from}; export * from ${from};\n`],
    };
  }
  for (const statement of plain.statements) {
    if (statement.type === 'ExportDefaultDeclaration') return exportedDeclaration(text, statement, place);
    if (statement.type !== 'ExportNamedDeclaration') continue;
    for (const specifier of statement.specifiers) {
      if (specifier.type !== 'ExportSpecifier' || (specifier.exported as { name?: string }).name !== 'default')
        continue;
      const { name } = specifier.local;
      const edits = [{ ...spanOf(specifier), pieces: [`${name} as $$default`] }];
      if (!statement.source) return { value: [name], edits, place, imports: [] };
      const imports = [`import { ${name} as $$imported } from `, spanOf(statement.source), ';\n'];
      return { value: ['$$imported'], edits, place, imports };
    }
  }
  return { value: [], edits: [], place, imports: [] };
}

function scopeOf(component: Component, { options, value, isClass }: Exported, visible: Set<string>): TemplateScope {
  const { path, plain, instance, bound, setup } = component;
  const givenName = optionOf(options, 'name') ?? optionOf(optionsIn(macroCall(instance, 'defineOptions')), 'name');
  const ownName = pascalCase(givenName?.type === 'StringLiteral' ? givenName.value : basename(path, extname(path)));
  const registered = keysOf(optionOf(options, 'components'));
  return {
    seesScript: setup !== undefined,
    functions: new Set([SELF, ...[...plain.statements, ...instance.statements].flatMap(importedComponent)]),
    componentFor(tag) {
      if (BUILT_IN.has(pascalCase(tag))) return undefined;
      const spellings = [tag, camelCase(tag), pascalCase(tag)];
      const variable = spellings.find((one) => one.split('.').every(isIdentifier) && visible.has(one.split('.')[0]!));
      const key = spellings.find((one) => registered.includes(one));
      if (key && isClass) return isIdentifier(key) ? key : undefined;
      if (variable || key) return variable ?? `${OPTIONS}.components[${JSON.stringify(key)}]`;
      if (bound.has(pascalCase(tag))) return boundAs(tag);
      if (pascalCase(tag) === ownName) return SELF;
      return value[0] === '$$imported'
        ? `${OPTIONS}.components[${JSON.stringify(pascalCase(tag))}]`
        : registeredAs(tag);
    },
  };
}

function markupOf({ text, template }: Component, scope: TemplateScope): Markup {
  if (!template || template.ast) return translateTemplate(text, template?.ast?.children ?? [], scope);
  // A lower-case word is taken for an element, so that `<button>` in `button.vue` does not render itself.
  const calleeOf = (tag: string): string | undefined => (/[A-Z-]/.test(tag) ? scope.componentFor(tag) : undefined);
  return readTags(text, template, { calleeOf, through: RENDER });
}

function piecesOf(component: Component): { pieces: Piece[]; body: Piece[] } {
  const { text, template, script, setup, plain, instance, comments } = component;
  const exported = exportedBy(component);
  const { value, place } = exported;
  if (!template && !setup && value.length === 0) return { pieces: edited(plain, []), body: [] };

  const visible = new Set(setup ? [...plain.statements, ...instance.statements].flatMap(namesDeclaredBy) : []);
  const { body, annotations } = markupOf(component, scopeOf(component, exported, visible));
  const props = propNames(instance).filter((prop) => isIdentifier(prop) && !visible.has(prop));
  const { imports, edits } = liftImports(instance, plain);
  const render: Piece[] = [
    place.end > place.start ? '' : '\n;\n',
    ...comments.flatMap((comment) => annotationIn(text, comment)),
    ...annotations,
    ...openComponent(tagOf(text, template ?? setup ?? script!), instance.statements.some(awaitsIn)),
    ...(value.length > 0 ? [`const ${OPTIONS} = `, ...value, `;${RENDER}(${OPTIONS}, ${PROPS});\n`] : []),
    ...edited(instance, [...edits, ...propsEdits(instance)]),
    `;{\n${props.map((prop) => `var ${variableFor(prop)} = ${PROPS}.${prop};\n`).join('')}`,
    ...body,
    '}}\n',
  ];
  const head = [...imports, `import { h as ${RENDER} } from 'vue';\n`, ...exported.imports];
  return { pieces: [...head, ...edited(plain, [...exported.edits, { ...place, pieces: render }])], body };
}

/** The name in `import Name from './file.vue'`. */
function importedComponent(statement: Statement): string[] {
  if (statement.type !== 'ImportDeclaration' || !statement.source.value.endsWith('.vue')) return [];
  return statement.specifiers.flatMap(({ type, local }) => (type === 'ImportDefaultSpecifier' ? local.name : []));
}

/** The name in the tag that opens a block. */
function tagOf(text: string, block: Block): Span {
  const start = text.lastIndexOf(`<${block.tag}`, block.start - 1);
  return { start, end: start + 1 + block.tag.length };
}
