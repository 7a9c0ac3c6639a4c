/** A finished esbuild build, as its metafile tells it. */
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import type { Metafile, PluginBuild } from 'esbuild';
import type { Bundle, Bundler } from '../bundler.js';
import { identify } from '../ids.js';
import { idOf, textOf, type LaterLoaders } from './loaders.js';

const STDIN = '<stdin>';
const NAMESPACED = /^([^:/\\]{2,}):(.*)$/s;

export function readGraph(
  build: PluginBuild,
  absWorkingDir: string,
  { inputs, outputs }: Metafile,
  loaders: LaterLoaders,
): { bundle: Bundle; bundler: Bundler } {
  const { stdin, bundle: isBundling } = build.initialOptions;
  const idFor = (key: string): string => {
    const path = resolve(absWorkingDir, key);
    if (stdin && key === (stdin.sourcefile ?? STDIN)) return STDIN;
    return NAMESPACED.test(key) && !existsSync(path) ? key : path;
  };

  const targets = new Map<string, string | false>();
  const dynamicTargets = new Set<string>();
  for (const [key, { imports }] of Object.entries(inputs)) {
    const identity = identify(idFor(key));
    const importer = 'spelling' in identity ? identity.spelling : idFor(key);
    for (const { path, original = path, external, kind } of imports) {
      // An import that TypeScript erases is listed as external, as is each import where nothing is bundled.
      if (external) continue;
      targets.set(
        `${importer}\0${original}\0${kind === 'require-call'}`,
        !path.startsWith('(disabled):') && idFor(path),
      );
      if (kind === 'dynamic-import') dynamicTargets.add(path);
    }
  }

  const bundler: Bundler = {
    async resolve(specifier, importer, kind) {
      const known = targets.get(`${importer}\0${specifier}\0${kind === 'require'}`);
      if (known !== undefined) return known;
      const [, namespace = 'file', path = importer] = isAbsolute(importer) ? [] : (NAMESPACED.exec(importer) ?? []);
      const found = await build.resolve(specifier, {
        importer: path,
        namespace,
        resolveDir: isAbsolute(importer) ? dirname(importer) : resolve(absWorkingDir, stdin?.resolveDir ?? '.'),
        kind: kind === 'require' ? 'require-call' : 'import-statement',
      });
      if (found.errors.length > 0) return undefined;
      return !found.external && idOf(found) + found.suffix;
    },
    codeOf: async (id) => (id === STDIN && stdin ? textOf(stdin.contents) : loaders.virtual.get(id)),
  };

  // With code splitting, the target of a dynamic import is an entry point too, but no evaluation starts there.
  const starts = Object.values(outputs).flatMap(({ entryPoint }) => entryPoint ?? []);
  const entries = isBundling ? starts.filter((key) => !dynamicTargets.has(key)) : [];
  return { bundler, bundle: { entries: entries.map((key) => [idFor(key)]), modules: Object.keys(inputs).map(idFor) } };
}
