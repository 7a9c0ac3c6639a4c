import type { DevEnvironment } from 'vite';
import type { Report } from '../../model/report.js';
import type { Settings } from '../../model/settings.js';
import { identify } from '../ids.js';
import { devBundler } from './bundler.js';
import { Roots } from './roots.js';
import { AnalysisThread } from './thread.js';

const NO_BUNDLE = JSON.stringify({ entries: [], modules: [] });

/** The latest report on one environment of the dev server, and whether it still holds. */
export class EnvironmentCheck {
  readonly roots: Roots;
  report: Report | undefined;
  files: ReadonlySet<string> = new Set();
  readonly #thread: AnalysisThread;
  readonly #served = new Set<string>();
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
    const identity = identify(file);
    return this.#running || this.files.has('path' in identity ? identity.path : file);
  }

  invalidate(movesImports: boolean): void {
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

  /** Undefined for an environment that has not loaded anything yet. */
  async run(settings: Settings): Promise<Report | undefined> {
    const job = { settings, bundle: this.roots.bundle(), sameLayout: this.#sameLayout };
    this.#bundleKey = JSON.stringify(job.bundle);
    this.#stale = false;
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
