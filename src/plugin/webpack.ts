/** webpack and Rspack, which share their hooks. */
import { existsSync } from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import type { Compilation, Compiler, Dependency, Module, NormalModule } from 'webpack';
import type { Report } from '../model/report.js';
import type { Bundle, Bundler } from './bundler.js';
import { identify } from './ids.js';
import { messagesOf, withoutStack } from './messages.js';
import { PLUGIN_NAME, type Project } from './project.js';

export function applyToWebpack(compiler: Compiler, project: Project): void {
  compiler.hooks.thisCompilation.tap(PLUGIN_NAME, (compilation) => {
    const problem = (text: string): Error =>
      withoutStack(new compiler.webpack.WebpackError(`[${PLUGIN_NAME}] ${text}`));

    const mistake = project.tryToConfigure(compiler.context);
    let report: Report | undefined;

    compilation.hooks.finishModules.tapPromise(PLUGIN_NAME, async (modules) => {
      const { configFile } = project;
      compilation[existsSync(configFile) ? 'fileDependencies' : 'missingDependencies'].add(configFile);
      if (mistake !== undefined) return void compilation.errors.push(problem(mistake));
      const { bundle, bundler } = readGraph(compilation, [...modules]);
      const outcome = await project.check(bundle, bundler);
      for (const file of outcome.files) compilation.fileDependencies.add(file);
      report = outcome.report;
    });

    // By now the bundler's own errors are known. It has said enough about a module that does not parse.
    compilation.hooks.seal.tap(PLUGIN_NAME, () => {
      if (!report) return;
      const hasFailed = compilation.errors.length > 0;
      const findings = report.findings.filter(({ rule }) => !hasFailed || rule !== 'unchecked-module');
      const { errors, warnings, notices } = messagesOf({ ...report, findings }, project.settings.root);
      report = undefined;
      for (const error of errors) compilation.errors.push(problem(error));
      for (const warning of warnings) compilation.warnings.push(problem(warning));
      for (const notice of notices) compilation.getLogger(PLUGIN_NAME).warn(notice);
    });
  });
}

/** Undefined for a module that has no source: an external one, a context, one that is ignored. */
function idOf(module: Module | null | undefined): string | undefined {
  // webpack escapes a `#` in a path with a null, and Rspack with a zero-width space.
  return (module as NormalModule | undefined)?.resource?.replaceAll(/[\0\u200b](?=[#?])/g, '');
}

function readGraph(compilation: Compilation, modules: Module[]): { bundle: Bundle; bundler: Bundler } {
  const { moduleGraph, compiler } = compilation;
  const namesakes = new Map<string, Module[]>();
  for (const module of modules) {
    const id = idOf(module);
    if (id === undefined) continue;
    // A loader may make several modules of one file, which differ in their query.
    const identity = identify(id);
    const key = 'spelling' in identity ? identity.spelling : id;
    if (!namesakes.get(key)?.push(module)) namesakes.set(key, [module]);
  }

  const tables = new Map<string, Map<string, string | false>>();
  function targetsOf(importer: string): Map<string, string | false> {
    let targets = tables.get(importer);
    if (targets) return targets;
    tables.set(importer, (targets = new Map()));
    for (const module of namesakes.get(importer) ?? []) {
      for (const { dependency, resolvedModule } of moduleGraph.getOutgoingConnections(module)) {
        const { request, category } = (dependency ?? {}) as Partial<Dependency> & { request?: string };
        if (request && resolvedModule)
          targets.set(`${request}\0${category === 'commonjs'}`, idOf(resolvedModule) ?? false);
      }
    }
    return targets;
  }

  const bundler: Bundler = {
    async resolve(specifier, importer, kind) {
      const known = targetsOf(importer).get(`${specifier}\0${kind === 'require'}`);
      if (known !== undefined || !isAbsolute(importer)) return known;
      // Not in the graph: a loader erased the import, or it is a re-export that nothing uses.
      const options = { ...compiler.options.resolve, dependencyType: kind === 'require' ? 'commonjs' : 'esm' };
      const resolver = compiler.resolverFactory.get('normal', options);
      return new Promise((settle) => {
        resolver.resolve({}, dirname(importer), specifier, {}, (_, path) => settle(path ?? undefined));
      });
    },
    codeOf: async (id) => namesakes.get(id)?.[0]?.originalSource()?.source().toString(),
  };
  const entries = [...compilation.entries.values()].map(({ dependencies }) =>
    dependencies.flatMap((dependency) => idOf(moduleGraph.getResolvedModule(dependency)) ?? []),
  );
  const code = modules.filter(({ type }) => type.startsWith('javascript/'));
  return { bundler, bundle: { entries, modules: code.flatMap((module) => idOf(module) ?? []) } };
}
