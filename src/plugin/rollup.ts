/** Rollup, Rolldown and `vite build`, which share their hooks. */
import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import type { Plugin, PluginContext } from 'rollup';
import { isInNodeModules } from '../files/paths.js';
import { RELATIVE } from '../files/specifiers.js';
import type { ImportKind } from '../model/host.js';
import { count } from '../report/words.js';
import type { Bundle, Bundler } from './bundler.js';
import { messagesOf, withoutStack } from './messages.js';
import type { Project } from './project.js';

/** A package may have one file for `import` and another for `require`. Each resolver is told in its own way. */
export function resolveOptionsFor(kind: ImportKind): { kind?: 'require-call'; custom?: Record<string, unknown> } {
  return kind === 'require' ? { kind: 'require-call', custom: { 'node-resolve': { isRequire: true } } } : {};
}

export function rollupHooks(project: Project): Pick<Plugin, 'buildStart' | 'buildEnd'> {
  return {
    buildStart(): void {
      startBuild(this, project);
    },
    async buildEnd(error): Promise<void> {
      if (!error) await judgeBuild(this, project);
    },
  };
}

export function startBuild(context: PluginContext, project: Project): void {
  if (context.meta.watchMode && existsSync(project.configFile)) context.addWatchFile(project.configFile);
  project.configure();
  project.prepare();
}

export async function judgeBuild(context: PluginContext, project: Project, name?: string): Promise<void> {
  const { report, files } = await project.check(bundleOf(context), bundlerOf(context), name);
  if (context.meta.watchMode) for (const file of files) context.addWatchFile(file);

  const { errors, warnings, notices } = messagesOf(report, project.settings.root);
  for (const notice of notices) context.info(notice);
  for (const warning of warnings) context.warn(warning);
  if (errors.length === 0) return;
  const error = withoutStack(new Error([count(errors.length, 'error'), ...errors].join('\n\n') + '\n'));
  // Rollup learns what to watch from the bundle or from the error, and adds it to no error that comes this late.
  const watchFiles = context.meta.watchMode && context.getWatchFiles?.();
  context.error(watchFiles ? Object.assign(error, { watchFiles }) : error);
}

function bundlerOf(context: PluginContext): Bundler {
  const imports = new Map<string, Set<string>>();

  /** Most imports of a package spell out a file that the bundler lists for the importer. Asking it again is slow. */
  function spelledOut(specifier: string, importer: string): string | undefined {
    if (!RELATIVE.test(specifier)) return undefined;
    let ids = imports.get(importer);
    if (!ids) imports.set(importer, (ids = new Set(context.getModuleInfo(importer)?.importedIds)));
    const id = posix.join(importer, '..', specifier);
    return ids.has(id) && isInNodeModules(id) ? id : undefined;
  }

  return {
    async resolve(specifier, importer, kind) {
      const known = spelledOut(specifier, importer);
      if (known) return known;
      const resolved = await context.resolve(specifier, importer, resolveOptionsFor(kind));
      return resolved?.external ? false : resolved?.id;
    },
    codeOf: async (id) => context.getModuleInfo(id)?.code ?? undefined,
  };
}

function bundleOf(context: PluginContext): Bundle {
  const bundle: Bundle = { entries: [], modules: [] };
  for (const id of context.getModuleIds()) {
    const info = context.getModuleInfo(id);
    // Rolldown has no `isExternal`, but an external module has no code.
    if (info?.isEntry) bundle.entries.push([id]);
    else if (!isInNodeModules(id) && typeof info?.code === 'string') bundle.modules.push(id);
  }
  return bundle;
}
