/** A Vue single-file component as a module whose default export is a function that sets it up and renders it. */
import { basename } from 'node:path';
import type { Statement } from '@babel/types';
import type { SFCBlock, SFCDescriptor } from 'vue/compiler-sfc';
import type { ReadResult } from '../model/host.js';
import type { Span } from '../model/program.js';
import {
  annotationIn,
  camelCase,
  isIdentifier,
  nameComponent,
  openComponent,
  pascalCase,
  PROPS,
  registeredAs,
  withReadableNames,
} from './component.js';
import { assemble, type Piece } from './pieces.js';
import { languageOf } from './script-tags.js';
import { edited, liftImports, namesDeclaredBy, NO_SCRIPT, parseScript, spanOf, type Script } from './script.js';
import { computedEdits, keysOf, macroCall, optionOf, optionsIn, propNames, propsEdits } from './vue-script.js';
import { RENDER, spanOfVue, translateTemplate, type TemplateScope } from './vue-template.js';

export type VueCompiler = typeof import('vue/compiler-sfc');

const OPTIONS = '$$options';
/** These tags mean Vue's own components, also in a file of that name. */
const BUILT_IN = new Set(['KeepAlive', 'Suspense', 'Teleport', 'Transition', 'TransitionGroup', 'Component']);

export function readVue(text: string, path: string, compiler: VueCompiler): ReadResult {
  // Vue caches what it parses and changes it when it compiles. Options of our own keep us from sharing that.
  const settings = {
    filename: path,
    sourceMap: false,
    templateParseOptions: { comments: true, prefixIdentifiers: false },
  };
  const { descriptor, errors } = compiler.parse(text, settings);
  const fault = errors.find((error) => 'loc' in error && error.loc) as (Error & Pick<SFCBlock, 'loc'>) | undefined;
  if (fault)
    return { unreadable: `Vue cannot parse line ${fault.loc.start.line}: ${fault.message.replace(/\.$/, '')}` };
  const { template, script, scriptSetup } = descriptor;
  const language = languageOf(scriptSetup?.lang ?? script?.lang);
  const [plain = NO_SCRIPT, setup = NO_SCRIPT] = [script, scriptSetup].map((block) =>
    block ? parseScript(text, spanOfVue(block), language) : NO_SCRIPT,
  );
  const module = assemble(text, withReadableNames(piecesOf(descriptor, path, plain, setup), text), language);
  if (!template?.src && (template?.lang ?? 'html') === 'html') return module;
  return {
    ...module,
    notice: `its template is ${template?.src ? 'in another file' : `in ${template?.lang}`}, and was not read`,
  };
}

function piecesOf(descriptor: SFCDescriptor, path: string, plain: Script, setup: Script): Piece[] {
  const { source: text, template, script, scriptSetup } = descriptor;
  const exported = plain.statements.find((statement) => statement.type === 'ExportDefaultDeclaration');
  const options = optionsIn(exported?.declaration);
  const from = script?.src && JSON.stringify(script.src);
  if (!template && !scriptSetup && !exported && !from) return edited(plain, []);

  const name = nameComponent(path, [plain, setup]);
  const visible = new Set(scriptSetup ? [...plain.statements, ...setup.statements].flatMap(namesDeclaredBy) : []);
  const givenName = optionOf(options, 'name') ?? optionOf(optionsIn(macroCall(setup, 'defineOptions')), 'name');
  const ownName = pascalCase(givenName?.type === 'StringLiteral' ? givenName.value : basename(path, '.vue'));
  const registered = keysOf(optionOf(options, 'components'));
  const scope: TemplateScope = {
    seesScript: scriptSetup !== null,
    functions: new Set([name, ...[...plain.statements, ...setup.statements].flatMap(importedComponent)]),
    componentFor(tag) {
      if (BUILT_IN.has(pascalCase(tag))) return undefined;
      const spellings = [tag, camelCase(tag), pascalCase(tag)];
      const variable = spellings.find((one) => one.split('.').every(isIdentifier) && visible.has(one.split('.')[0]!));
      const key = spellings.find((one) => registered.includes(one));
      if (variable || key) return variable ?? `${OPTIONS}.components[${JSON.stringify(key)}]`;
      if (pascalCase(tag) === ownName) return name;
      return from ? `${OPTIONS}.components[${JSON.stringify(pascalCase(tag))}]` : registeredAs(tag);
    },
  };
  const { body, annotations } = translateTemplate(text, template?.ast?.children ?? [], scope);
  const props = propNames(setup).filter((prop) => isIdentifier(prop) && !visible.has(prop));
  const { imports, edits } = liftImports(setup);

  const component: Piece[] = [
    ...commentsBetweenBlocks(descriptor).flatMap((comment) => annotationIn(text, comment)),
    ...annotations,
    ...openComponent(name, tagOf(text, template ?? scriptSetup ?? script!)),
    ...(exported ? [`const ${OPTIONS} = `, ...edited(spanOf(exported.declaration), computedEdits(options))] : []),
    exported || from ? `;${RENDER}(${OPTIONS}, ${PROPS});\n` : '',
    ...edited(setup, [...edits, ...propsEdits(setup)]),
    `;{\n${props.map((prop) => (RESERVED.test(prop) ? '' : `var ${prop} = ${PROPS}.${prop};\n`)).join('')}`,
    ...body,
    '}}\n',
  ];
  imports.push(`import { h as ${RENDER} } from 'vue';\n`);
  if (from) imports.push(`import ${OPTIONS} from ${from}; export * from ${from};\n`);
  // In the place of `export default`, so that an annotation there is the component's.
  const place = exported ? spanOf(exported) : { start: plain.end, end: plain.end };
  return [...imports, ...edited(plain, [{ ...place, pieces: [exported ? '' : '\n;\n', ...component] }])];
}

/** The name in `import Name from './file.vue'`. */
function importedComponent(statement: Statement): string[] {
  if (statement.type !== 'ImportDeclaration' || !statement.source.value.endsWith('.vue')) return [];
  return statement.specifiers.flatMap(({ type, local }) => (type === 'ImportDefaultSpecifier' ? local.name : []));
}

const RESERVED = /^(?:case|class|default|delete|export|for|function|import|in|new|switch|with)$/;

/** The name in the tag that opens a block. */
function tagOf(text: string, block: SFCBlock): Span {
  const start = text.lastIndexOf(`<${block.type}`, block.loc.start.offset - 1);
  return { start, end: start + 1 + block.type.length };
}

function commentsBetweenBlocks({ source, template, script, scriptSetup, styles, customBlocks }: SFCDescriptor): Span[] {
  const blocks = [template, script, scriptSetup, ...styles, ...customBlocks].filter((block) => block !== null);
  let outside = source;
  for (const { start, end } of blocks.map(spanOfVue)) {
    outside = outside.slice(0, start) + ' '.repeat(end - start) + outside.slice(end);
  }
  return [...outside.matchAll(/<!--.*?-->/gs)].map(({ 0: whole, index }) => ({
    start: index,
    end: index + whole.length,
  }));
}
