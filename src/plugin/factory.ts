import type { UnpluginContextMeta, UnpluginOptions } from 'unplugin';
import type { Plugin as VitePlugin } from 'vite';
import type { Compiler } from 'webpack';
import type { Options } from '../options/options.js';
import { setUpEsbuild } from './esbuild/setup.js';
import { ASKS_FOR_GUARD, guardModule, MAY_HOLD_CODE, textToGuard } from './guards.js';
import { PLUGIN_NAME, Project } from './project.js';
import { rollupHooks } from './rollup.js';
import { devHooks, viteHooks } from './vite.js';
import { applyToWebpack } from './webpack.js';

export function factory(options: Options | undefined, meta: UnpluginContextMeta): UnpluginOptions | UnpluginOptions[] {
  const project = new Project(options);
  // Before any other plugin, while the annotation is still there.
  const guard = {
    order: 'pre' as const,
    filter: { id: MAY_HOLD_CODE, code: ASKS_FOR_GUARD },
    handler: (code: string, id: string) => guardModule(code, id, project),
  };
  const plugin = { name: PLUGIN_NAME, enforce: 'pre' as const, transform: guard };

  switch (meta.framework) {
    // Here unplugin's `transform` would take every file away from the plugins that follow.
    case 'esbuild':
      return { name: PLUGIN_NAME, esbuild: { setup: (build) => setUpEsbuild(build, project) } };
    case 'vite':
      return [
        { ...plugin, vite: viteHooks(project, guard as VitePlugin['transform']) },
        { name: `${PLUGIN_NAME}:dev`, vite: devHooks(project) },
      ];
    case 'webpack':
    case 'rspack': {
      const compiler = (meta.framework === 'webpack' ? meta.webpack : meta.rspack).compiler as Compiler;
      // Here `transform` is a loader, which changes the id of each module that it is put on, and so the bundle.
      const transformInclude = (id: string): boolean => textToGuard(id, project) !== undefined;
      return { ...plugin, transformInclude, [meta.framework]: () => applyToWebpack(compiler, project) };
    }
    default:
      return { ...plugin, [meta.framework]: rollupHooks(project) };
  }
}
