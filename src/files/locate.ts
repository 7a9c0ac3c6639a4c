import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { NapiResolveOptions, ResolveResult, ResolverFactory } from 'oxc-resolver';
import { isInNodeModules } from './paths.js';

const require = createRequire(import.meta.url);

/** Finds the real path of the file that a specifier with no query names. */
export type Locate = (specifier: string, importer: string, isRequire: boolean) => ResolveResult;

/** Declaration files come last: an import of nothing but types need not say `type`. */
const FILE_NAMES: NapiResolveOptions = {
  extensions: ['.mjs', '.js', '.mts', '.ts', '.jsx', '.tsx', '.cjs', '.cts', '.json', '.node', '.vue', '.d.ts'],
  extensionAlias: {
    '.js': ['.js', '.ts', '.tsx', '.jsx', '.d.ts'],
    '.jsx': ['.jsx', '.tsx'],
    '.mjs': ['.mjs', '.mts', '.d.mts'],
    '.cjs': ['.cjs', '.cts', '.d.cts'],
  },
};
const IMPORT: NapiResolveOptions = { conditionNames: ['node', 'import', 'module'], mainFields: ['module', 'main'] };
const REQUIRE: NapiResolveOptions = { conditionNames: ['node', 'require'], mainFields: ['main', 'module'] };
/** For a package that offers nothing under the usual conditions. */
const LENIENT: NapiResolveOptions = {
  conditionNames: ['browser', 'svelte', 'import', 'require', 'style', 'types'],
  mainFields: ['browser', 'svelte', 'module', 'main', 'style', 'types', 'typings'],
};

export function createLocator(root: string, onBrokenTsconfig: (cause: string) => void): Locate {
  const resolvers = new Map<NapiResolveOptions, ResolverFactory>();

  function resolverFor(conditions: NapiResolveOptions): ResolverFactory {
    let resolver = resolvers.get(conditions);
    if (resolver) return resolver;
    // To a bundler `/src/a.js` and `/logo.svg` start at the project, not at the disk.
    const roots = [root, join(root, 'public')];
    const options: NapiResolveOptions = { ...FILE_NAMES, ...conditions, roots, preferAbsolute: true, tsconfig: 'auto' };
    const [first] = resolvers.values();
    const oxc = require('oxc-resolver') as typeof import('oxc-resolver');
    resolver = first ? first.cloneWithOptions(options) : new oxc.ResolverFactory(options);
    resolvers.set(conditions, resolver);
    return resolver;
  }

  return (specifier, importer, isRequire) => {
    const resolver = resolverFor(isRequire ? REQUIRE : IMPORT);
    // Given only a folder, the resolver looks for no tsconfig: a dependency's does not apply, and ours may be broken.
    const folder = dirname(importer);
    const isOwn = !isInNodeModules(importer);
    const result = isOwn ? resolver.resolveFileSync(importer, specifier) : resolver.sync(folder, specifier);
    if (result.path) return result;
    if (isOwn) {
      try {
        resolver.findTsconfigSync(importer);
      } catch (error) {
        onBrokenTsconfig((error as Error).message);
      }
      const plain = resolver.sync(folder, specifier);
      if (plain.path) return plain;
    }
    return resolverFor(LENIENT).sync(folder, specifier);
  };
}
