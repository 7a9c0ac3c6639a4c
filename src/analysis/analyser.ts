import type { Host, Scope } from '../model/host.js';
import type { Report } from '../model/report.js';
import type { Settings } from '../model/settings.js';

export interface RunHooks {
  /** Called as modules are read, with their number so far. */
  onProgress?(modules: number): void;
}

/** Keep one for as long as a watcher lives: it remembers the modules that did not change. */
export interface Analyser {
  run(scope: Scope, host: Host, hooks?: RunHooks): Promise<Report>;
}

export declare function createAnalyser(settings: Settings): Analyser;
