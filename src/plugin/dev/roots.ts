import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { DevEnvironment, EnvironmentModuleNode } from 'vite';
import { isInNodeModules, toPosix } from '../../files/paths.js';
import type { Bundle } from '../bundler.js';

/**
 * Where the app starts: its configured inputs, the pages that were served, and the modules that were asked for though
 * nothing imported them. All else is found from these, so what is no longer imported drops out by itself.
 */
export class Roots {
  readonly #environment: DevEnvironment;
  readonly #files: Set<string>;
  /** Vite keeps a module in its graph after the last import of it is gone, which must not make it a root. */
  readonly #onceImported = new Set<string>();

  constructor(environment: DevEnvironment) {
    this.#environment = environment;
    this.#files = new Set(inputsOf(environment).map((input) => toPosix(resolve(environment.config.root, input))));
  }

  addPage(file: string): void {
    this.#files.add(toPosix(file));
  }

  noteImported(id: string): void {
    this.#onceImported.add(id);
  }

  bundle(): Bundle {
    const bundle: Bundle = { entries: [...this.#files].filter(existsSync).map((file) => [file]), modules: [] };
    const earlier = new Set<EnvironmentModuleNode>();
    for (const [id, module] of this.#environment.moduleGraph.idToModuleMap) {
      // Only an importer that came first counts: an entry may lie on an import cycle.
      const isImported = this.#onceImported.has(id) || [...module.importers].some((importer) => earlier.has(importer));
      earlier.add(module);
      if (isImported) this.#onceImported.add(id);
      if (isImported || !isRequestedFile(id, module)) continue;
      if (module.importers.size === 0) bundle.entries.push([id]);
      else bundle.modules.push(id);
    }
    return bundle;
  }
}

/** A query marks what a plugin made of a file: a worker, an inline script, a style. */
function isRequestedFile(id: string, { file, type }: EnvironmentModuleNode): boolean {
  return type === 'js' && id === file && !isInNodeModules(id) && !id.includes('\0') && existsSync(id);
}

function inputsOf({ config }: DevEnvironment): string[] {
  if (config.consumer !== 'client') return [];
  const { lib, rollupOptions } = config.build;
  const input = config.input ?? rollupOptions.input ?? (lib ? lib.entry : undefined) ?? 'index.html';
  return typeof input === 'string' ? [input] : Object.values(input);
}
