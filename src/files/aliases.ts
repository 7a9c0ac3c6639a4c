/**
 * The aliases that a project's framework has by convention, and those that its configuration writes out. SvelteKit and
 * Nuxt put them in a generated tsconfig, which a fresh checkout does not have. A configuration is read, and never run.
 */
import { dirname, join } from 'node:path';
import type { Node } from '@babel/types';
import { propertiesOf } from '../summary/apis/implied.js';
import { tryParse } from '../summary/parse.js';
import { nodesUnder } from '../summary/walk.js';
import { isFolder, isInNodeModules, statusOf } from './paths.js';
import { readText } from './read.js';

/** A prefix of specifiers, and the file or folder that it stands for, from the configuration's folder. */
type Alias = [name: string, target: string];

const EXTENSIONS = ['js', 'ts', 'mjs', 'mts', 'cjs'];

const CONVENTIONS: Record<string, (folder: string) => Alias[]> = {
  vite: () => [],
  webpack: () => [],
  svelte: () => [['$lib', 'src/lib']],
  vue: () => [['@', 'src']],
  nuxt(folder) {
    const sources = isFolder(join(folder, 'app')) ? ['app', '.'] : ['.'];
    return [
      ...['~', '@'].flatMap((name) => sources.map((target): Alias => [name, target])),
      ...['~~', '@@'].map((name): Alias => [name, '.']),
    ];
  },
};

/** The strings in `resolve(__dirname, 'src', 'ui')` or `new URL('./src', import.meta.url)`, as one path. */
function pathIn(value: Node): string | undefined {
  const nodes = nodesUnder(value).sort((a, b) => a.start! - b.start!);
  if (nodes.some(({ type }) => type === 'ConditionalExpression' || type === 'LogicalExpression')) return undefined;
  const parts = nodes.flatMap((node) => (node.type === 'StringLiteral' ? node.value : []));
  return parts.length > 0 ? join(...parts) : undefined;
}

/** `{ '@': target }`, or `[{ find: '@', replacement: target }]`. */
function entriesOf(table: Node): [name: string, target: Node][] {
  if (table.type !== 'ArrayExpression') return [...propertiesOf(table)];
  return table.elements.flatMap((element) => {
    const { find, replacement } = Object.fromEntries(propertiesOf(element));
    return find?.type === 'StringLiteral' && replacement ? [[find.value, replacement]] : [];
  });
}

function aliasesWrittenIn(file: string): Alias[] {
  const read = readText(file);
  const tree = 'text' in read && read.text.includes('alias') ? tryParse(read.text, 'ts') : undefined;
  const tables = (tree ? nodesUnder(tree) : []).flatMap((node) => propertiesOf(node).get('alias') ?? []);
  const withoutStar = (text: string): string => text.replace(/[\\/]\*?$/, '');
  return tables.flatMap((table) =>
    entriesOf(table).flatMap(([name, value]): Alias[] => {
      const target = pathIn(value);
      return target === undefined ? [] : [[withoutStar(name), withoutStar(target)]];
    }),
  );
}

/** Undefined if the folder has no configuration and is no package. What is written comes before a convention. */
function aliasesOf(folder: string): Alias[] | undefined {
  const found = Object.entries(CONVENTIONS).flatMap(([tool, conventional]) => {
    const file = EXTENSIONS.map((extension) => join(folder, `${tool}.config.${extension}`)).find(statusOf);
    return file ? { written: aliasesWrittenIn(file), conventional: conventional(folder) } : [];
  });
  if (found.length === 0 && !statusOf(join(folder, 'package.json'))) return undefined;
  return [...found.flatMap(({ written }) => written), ...found.flatMap(({ conventional }) => conventional)];
}

/** Gives a function that lists the paths which a specifier may stand for, by the configuration nearest to its importer. */
export function createAliases(): (specifier: string, importer: string) => string[] {
  const byFolder = new Map<string, Alias[] | undefined>();
  return (specifier, importer) => {
    if (isInNodeModules(importer)) return [];
    for (let folder = dirname(importer); folder !== dirname(folder); folder = dirname(folder)) {
      if (!byFolder.has(folder)) byFolder.set(folder, aliasesOf(folder));
      const aliases = byFolder.get(folder);
      if (!aliases) continue;
      const fitting = aliases.filter(([name]) => `${specifier}/`.startsWith(`${name}/`));
      return fitting.map(([name, target]) => join(folder, target, specifier.slice(name.length)));
    }
    return [];
  };
}
