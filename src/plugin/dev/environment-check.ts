import type { DevEnvironment } from 'vite';
import type { Finding, Report } from '../../model/report.js';
import type { Settings } from '../../model/settings.js';
import { identify } from '../ids.js';
import { isError } from '../messages.js';
import { devBundler } from './bundler.js';
import { Roots } from './roots.js';
import { AnalysisThread } from './thread.js';

const NO_BUNDLE = JSON.stringify({ entries: [], modules: [] });

function idOf(file: string): string {
  const identity = identify(file);
  return 'path' in identity ? identity.path : file;
}

/** The latest report on one environment of the dev server, and whether it still holds. */
export class EnvironmentCheck {
  readonly roots: Roots;
  report: Report | undefined;
  files: ReadonlySet<string> = new Set();
  readonly #thread: AnalysisThread;
  readonly #served = new Set<string>();
  /** Since the last run began. */
  readonly #edited = new Set<string>();
  #bundleKey = NO_BUNDLE;
  #running = false;
  #stale = false;
  #sameLayout = true;

  constructor(environment: DevEnvironment) {
    this.roots = new Roots(environment);
    this.#thread = new AnalysisThread(devBundler(environment, (id) => this.roots.noteImported(id)));
  }

  /** While a run is under way, nobody knows yet what it has read. */
  restsOn(file: string): boolean {
    return this.#running || this.files.has(idOf(file));
  }

  invalidate(file: string, movesImports: boolean): void {
    this.#edited.add(idOf(file));
    this.#stale = true;
    if (movesImports) this.#sameLayout = false;
  }

  /** No watcher sees a virtual module change, but Vite serves it anew. */
  noteServed(id: string): void {
    if (this.#served.has(id) && identify(id).kind === 'virtual') this.#stale = true;
    this.#served.add(id);
  }

  isDue(): boolean {
    return this.#stale || JSON.stringify(this.roots.bundle()) !== this.#bundleKey;
  }

  /** The errors that the next run is likely to find, if that can be told at once. */
  async likelyErrors(): Promise<Finding[] | undefined> {
    if (!this.#stale) return this.report?.findings.filter(isError) ?? [];
    const edited = [...this.#edited].filter((id) => this.files.has(id));
    return this.#sameLayout && edited.length > 0 ? this.#thread.glance(edited) : undefined;
  }

  /** Undefined for an environment that has not loaded anything yet. */
  async run(settings: Settings): Promise<Report | undefined> {
    const job = { settings, bundle: this.roots.bundle(), sameLayout: this.#sameLayout };
    this.#bundleKey = JSON.stringify(job.bundle);
    this.#stale = false;
    this.#edited.clear();
    if (this.#bundleKey === NO_BUNDLE && !this.report) return undefined;
    this.#sameLayout = true;
    this.#running = true;
    try {
      const { report, files } = await this.#thread.check(job);
      this.files = new Set(files);
      return (this.report = report);
    } finally {
      this.#running = false;
    }
  }

  close(): Promise<void> {
    return this.#thread.close();
  }
}
