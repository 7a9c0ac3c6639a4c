// The six bundlers behind one face. Each builds `main.js` (or `entry`) of a project into `out/main.mjs`, for Node.
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import commonjs from '@rollup/plugin-commonjs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import * as esbuild from 'esbuild';
import { onTestFinished } from 'vitest';

const TS_LOADER = fileURLToPath(new URL('ts-loader.js', import.meta.url));
const FILE_NAMES = { entryFileNames: 'main.mjs', chunkFileNames: '[name].mjs' };

/** Rollup has neither TypeScript nor aliases of its own. */
function rollupExtras(alias = {}) {
  return {
    name: 'extras',
    resolveId(id) {
      const name = Object.keys(alias).find((one) => id.startsWith(`${one}/`));
      return name && alias[name] + id.slice(name.length);
    },
    transform: (code, id) => (id.endsWith('.ts') ? esbuild.transform(code, { loader: 'ts', sourcemap: true }) : null),
  };
}

function rollupLike(name, extrasFor) {
  const configOf = (root, { entry = 'main.js', plugins, alias, external = [], sourcemap }, log) => {
    const extras = extrasFor(root, alias);
    return {
      ...extras,
      input: join(root, entry),
      external: [/^node:/, ...external],
      // Last, to show that the order does not matter.
      plugins: [...(extras.plugins ?? []), ...plugins],
      onLog: (_, { message }) => log.warnings.push(message),
      output: { dir: join(root, 'out'), sourcemap, ...FILE_NAMES },
    };
  };
  return {
    async build(root, settings, log) {
      const { output, ...input } = configOf(root, settings, log);
      const bundle = await (await import(name))[name](input);
      await bundle.write(output).finally(() => bundle.close());
    },
    async watch(root, settings, onBuilt) {
      return follow((await import(name)).watch(configOf(root, settings, { warnings: [] })), onBuilt);
    },
  };
}

function follow(watcher, onBuilt) {
  watcher.on('event', ({ code, error }) => {
    if (code === 'ERROR' || code === 'BUNDLE_END') onBuilt(error ? [error.message] : []);
  });
  return () => watcher.close();
}

async function viteBuild(root, { entry = 'main.js', plugins, alias, external = [], sourcemap }, log, watch) {
  const { build, createLogger } = await import('vite');
  return build({
    root,
    plugins,
    configFile: false,
    logLevel: 'warn',
    customLogger: { ...createLogger('silent'), warn: (message) => log.warnings.push(message) },
    resolve: { alias },
    ssr: { noExternal: true },
    build: { ssr: entry, outDir: 'out', sourcemap, watch, rollupOptions: { external, output: FILE_NAMES } },
  });
}

function esbuildConfig(root, { entry = 'main.js', ...settings }) {
  const output = { outfile: 'out/main.mjs', format: 'esm', platform: 'node' };
  return { absWorkingDir: root, entryPoints: [entry], bundle: true, logLevel: 'silent', ...output, ...settings };
}

function webpackLike(load) {
  const compilerOf = async (root, { entry = 'main.js', plugins, alias, external = [], sourcemap }) =>
    (await load())({
      context: root,
      entry: [entry].flat().map((file) => `./${file}`),
      mode: 'production',
      target: 'node20',
      devtool: sourcemap ? 'source-map' : false,
      plugins,
      externals: external,
      resolve: { alias },
      module: { rules: [{ test: /\.ts$/, loader: TS_LOADER }] },
      experiments: { outputModule: true },
      optimization: { minimize: false },
      output: { path: join(root, 'out'), filename: 'main.mjs', module: true, chunkFormat: 'module' },
    });
  const messagesOf = (stats, kind) => stats.toJson({ all: false, [kind]: true })[kind].map(({ message }) => message);
  return {
    async build(root, settings, log) {
      const compiler = await compilerOf(root, settings);
      const stats = await new Promise((resolve, reject) =>
        compiler.run((error, result) => (error ? reject(error) : resolve(result))),
      );
      for (const kind of ['errors', 'warnings']) log[kind].push(...messagesOf(stats, kind));
      await new Promise((resolve) => compiler.close(resolve));
    },
    async watch(root, settings, onBuilt) {
      const compiler = await compilerOf(root, settings);
      const watching = compiler.watch({}, (error, stats) =>
        onBuilt(error ? [`${error}`] : messagesOf(stats, 'errors')),
      );
      return () => new Promise((resolve) => watching.close(resolve));
    },
  };
}

const DRIVERS = {
  vite: {
    build: viteBuild,
    watch: async (root, settings, onBuilt) => follow(await viteBuild(root, settings, { warnings: [] }, {}), onBuilt),
  },
  rollup: rollupLike('rollup', (root, alias) => ({
    plugins: [rollupExtras(alias), nodeResolve({ rootDir: root }), commonjs()],
  })),
  rolldown: rollupLike('rolldown', (root, alias) => ({ cwd: root, platform: 'node', resolve: { alias } })),
  esbuild: {
    async build(root, settings, log) {
      const result = await esbuild.build(esbuildConfig(root, settings)).catch((failure) => failure);
      log.errors.push(...(await esbuild.formatMessages(result.errors, { kind: 'error' })));
      log.warnings.push(...(await esbuild.formatMessages(result.warnings, { kind: 'warning' })));
    },
    async watch(root, settings, onBuilt) {
      const last = { name: 'last', setup: (one) => one.onEnd(({ errors }) => onBuilt(errors.map(({ text }) => text))) };
      const context = await esbuild.context(esbuildConfig(root, { ...settings, plugins: [...settings.plugins, last] }));
      await context.watch();
      return () => context.dispose();
    },
  },
  webpack: webpackLike(async () => (await import('webpack')).default),
  rspack: webpackLike(async () => (await import('@rspack/core')).rspack),
};

export const BUNDLERS = Object.keys(DRIVERS);

export async function pluginFor(bundler, options) {
  return (await import(/* @vite-ignore */ `unplugin-no-recursion/${bundler}`)).default(options);
}

/** What the bundler logged, and the files that it left. `options: false` builds without the plugin. */
export async function build(bundler, root, { options = {}, before = [], after = [], ...settings } = {}) {
  const result = { errors: [], warnings: [], reports: [] };
  const out = join(root, 'out');
  rmSync(out, { recursive: true, force: true });
  const onReport = (report) => void result.reports.push(report);
  const ours = options ? [await pluginFor(bundler, { root, onReport, ...options })] : [];
  await DRIVERS[bundler]
    .build(root, { ...settings, plugins: [...before, ...ours, ...after] }, result)
    .catch((error) => result.errors.push(error.message));
  const written = existsSync(out) ? readdirSync(out) : [];
  const output = Object.fromEntries(written.map((file) => [file, readFileSync(join(out, file), 'utf8')]));
  return { ...result, findings: result.reports.at(-1)?.findings, output };
}

/** Watches until the test ends. The result always holds the errors of the latest build. */
export async function watch(bundler, root) {
  const latest = { errors: undefined };
  const plugins = [await pluginFor(bundler, { root })];
  onTestFinished(await DRIVERS[bundler].watch(root, { plugins }, (errors) => void (latest.errors = errors)));
  return latest;
}
