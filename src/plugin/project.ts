import { resolve } from 'node:path';
import { isInNodeModules } from '../files/paths.js';
import { CONFIG_FILE } from '../options/config-file.js';
import type { Options } from '../options/options.js';
import { resolveSettings, type ResolvedSettings } from '../options/resolve.js';
import { UsageError } from '../options/usage-error.js';
import type { Bundle, Bundler } from './bundler.js';
import type { Checker, Outcome } from './checker.js';

export const PLUGIN_NAME = 'no-recursion';

/** What one instance of the plugin knows, whichever bundler it is in. */
export class Project {
  readonly options: Options;
  #defaultRoot = process.cwd();
  #settings: ResolvedSettings | undefined;
  readonly #checkers = new Map<string, Checker>();

  constructor(options: Options | undefined) {
    this.options = options ?? {};
  }

  get settings(): ResolvedSettings {
    return this.#settings ?? this.configure();
  }

  /** Where the config file is, or would be. */
  get configFile(): string {
    const { root } = this.options;
    return resolve(this.#defaultRoot, typeof root === 'string' ? root : '.', CONFIG_FILE);
  }

  /** Reads the config file anew, as each build should. Throws a `UsageError`. */
  configure(bundlersRoot = this.#defaultRoot): ResolvedSettings {
    this.#defaultRoot = bundlersRoot;
    this.#settings = resolveSettings(this.options, bundlersRoot);
    return this.#settings;
  }

  /** For a bundler that would print a stack trace for what is thrown: gives the mistake in the options, if any. */
  tryToConfigure(bundlersRoot: string): string | undefined {
    try {
      this.configure(bundlersRoot);
      return undefined;
    } catch (error) {
      if (error instanceof UsageError) return error.message;
      throw error;
    }
  }

  /** Whether the file counts as the user's own code. */
  owns(path: string): boolean {
    return this.#settings?.dependencies === 'check' || !isInNodeModules(path);
  }

  /** Loads the analysis while the bundler is busy on threads of its own. A failure shows when `check` needs it. */
  prepare(): void {
    import('./checker.js').catch(() => undefined);
  }

  /** Builds with different names, as Vite's client and server, share nothing. */
  async check(bundle: Bundle, bundler: Bundler, name = ''): Promise<Outcome> {
    const { Checker } = await import('./checker.js');
    const checker = this.#checkers.get(name) ?? new Checker();
    this.#checkers.set(name, checker);
    const outcome = await checker.check(this.settings, bundle, bundler);
    await this.options.onReport?.(outcome.report);
    return outcome;
  }
}
