/** One environment of Vite's dev server, answering as its build would. */
import picomatch from 'picomatch';
import type { DevEnvironment } from 'vite';
import { isInNodeModules } from '../../files/paths.js';
import type { Bundler } from '../bundler.js';
import { isPage } from '../file-cache.js';
import { resolveOptionsFor } from '../rollup.js';

const PACKAGE_NAME = /^(?:@[^/]+\/)?\w[^/:]*(?=\/|$)/;

export function devBundler(environment: DevEnvironment, onScriptOfPage: (id: string) => void): Required<Bundler> {
  const { pluginContainer, moduleGraph } = environment;
  return {
    async resolve(specifier, importer, kind) {
      // As for Vite's own scan of dependencies, the answer is the file as written, and nothing gets pre-bundled.
      const options = { ...resolveOptionsFor(kind), scan: true };
      const resolved = await pluginContainer.resolveId(specifier, importer, options);
      if (!resolved) return undefined;
      if (isPage(importer)) onScriptOfPage(resolved.id);
      return resolved.external || isLeftToNode(environment, specifier, resolved.id) ? false : resolved.id;
    },
    async codeOf(id) {
      const loaded = await pluginContainer.load(id);
      return typeof loaded === 'string' ? loaded : loaded?.code;
    },
    async importsOf(id) {
      await environment.transformRequest(moduleGraph.getModuleById(id)?.url ?? urlOf(id, environment.config.root));
      return [...(moduleGraph.getModuleById(id)?.importedModules ?? [])].flatMap((imported) => imported.id ?? []);
    },
  };
}

function urlOf(file: string, root: string): string {
  return file.startsWith(`${root}/`) ? file.slice(root.length) : `/@fs/${file.replace(/^\//, '')}`;
}

/** A server build leaves packages out unless told otherwise. The dev server decides that later than it resolves. */
function isLeftToNode({ config }: DevEnvironment, specifier: string, id: string): boolean {
  const name = PACKAGE_NAME.exec(specifier)?.[0];
  if (config.consumer !== 'server' || !name) return false;
  const { external, noExternal } = config.resolve;
  if (external !== true && (external.includes(specifier) || external.includes(name))) return true;
  if (noExternal === true) return false;
  const matches = (pattern: string | RegExp): boolean =>
    typeof pattern === 'string' ? picomatch.isMatch(name, pattern) : name.search(pattern) >= 0;
  if ([noExternal || []].flat().some(matches)) return false;
  return (external === true || isInNodeModules(id)) && /\.[cm]?js$/.test(id);
}
