import { isAbsolute } from 'node:path';
import { createAnalyser, type Analyser } from '../analysis/analyser.js';
import { isInNodeModules } from '../files/paths.js';
import type { Finding, Report } from '../model/report.js';
import type { Settings } from '../model/settings.js';
import type { Bundle, Bundler } from './bundler.js';
import { FileCache } from './file-cache.js';
import { BundlerHost } from './host.js';

export interface Outcome {
  report: Report;
  /** The user's files that the report rests on. */
  files: string[];
}

/** Checks one bundle again and again, and keeps what did not change in between. */
export class Checker {
  readonly #files = new FileCache();
  #current: { key: string; analyser: Analyser } | undefined;
  #host: BundlerHost | undefined;

  /** `sameLayout` promises the same bundler as last time, and that no file has come or gone since. */
  async check(settings: Settings, bundle: Bundle, bundler: Bundler, sameLayout = false): Promise<Outcome> {
    const key = JSON.stringify(settings);
    if (this.#current?.key !== key) this.#current = { key, analyser: createAnalyser(settings) };
    const host = (sameLayout && this.#host) || new BundlerHost(bundler, this.#files, settings.root);
    this.#host = host;
    const report = await this.#current.analyser.run(host.scopeOf(bundle), host);
    this.#files.keepOnly(host.visited);
    const own = [...host.visited].filter((id) => isAbsolute(id) && !isInNodeModules(id));
    return { report, files: own.filter((file) => this.#files.exists(file)) };
  }

  /** See `Analyser.glance`. No file may have come or gone since the last check. */
  async glance(edited: string[]): Promise<Finding[] | undefined> {
    return this.#host && this.#current?.analyser.glance(edited, this.#host);
  }
}
