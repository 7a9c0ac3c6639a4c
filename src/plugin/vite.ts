import type { PluginContext } from 'rollup';
import type { Plugin, ResolvedConfig, UserConfig, ViteDevServer } from 'vite';
import type { DevSession } from './dev/session.js';
import { PLUGIN_NAME, type Project } from './project.js';
import { judgeBuild, startBuild } from './rollup.js';

/** Vitest serves test files one by one, to no browser that a person looks at. */
function isVitest({ plugins }: ResolvedConfig): boolean {
  return plugins.some(({ name }) => name === 'vitest' || name.startsWith('vitest:'));
}

export function viteHooks(project: Project, guard: Plugin['transform']): Partial<Plugin> {
  return {
    // A worker is built by a bundler of its own, with none of the app's plugins.
    config: (): UserConfig => ({
      worker: { plugins: () => [{ name: `${PLUGIN_NAME}:worker`, enforce: 'pre', transform: guard }] },
    }),
    configResolved({ root }): void {
      project.configure(root);
    },
    buildStart(): void {
      if (this.environment.mode === 'build') startBuild(this as unknown as PluginContext, project);
    },
    async buildEnd(error): Promise<void> {
      const { mode, name } = this.environment;
      if (!error && mode === 'build') await judgeBuild(this as unknown as PluginContext, project, name);
    },
  };
}

/** A plugin of its own, as it looks at every module that is served, and the guard at next to none. */
export function devHooks(project: Project): Partial<Plugin> {
  // While Vite restarts, the old server and the new one may share this plugin.
  const sessions = new WeakMap<ResolvedConfig, DevSession>();
  return {
    apply: 'serve',
    async configureServer(server: ViteDevServer): Promise<void> {
      if (isVitest(server.config)) return;
      const { DevSession } = await import('./dev/session.js');
      sessions.set(server.config, new DevSession(server, project));
    },
    buildStart(): void {
      sessions.get(this.environment.getTopLevelConfig())?.start();
    },
    transform(_, id): void {
      sessions.get(this.environment.getTopLevelConfig())?.noteServed(this.environment.name, id);
    },
    transformIndexHtml: {
      order: 'pre',
      handler(_, { server, filename }): void {
        if (server) sessions.get(server.config)?.notePage(filename);
      },
    },
    async buildEnd(): Promise<void> {
      await sessions.get(this.environment.getTopLevelConfig())?.close();
    },
  };
}
