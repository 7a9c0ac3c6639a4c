/** What the dev server and the thread that runs the analysis say to each other. */

import type { Settings } from '../../model/settings.js';
import type { Bundle, Bundler } from '../bundler.js';

export interface Check {
  settings: Settings;
  bundle: Bundle;
  sameLayout: boolean;
}

export type Job = Check | { edited: string[] };

export type Question = { [Name in keyof Bundler]-?: [Name, ...Parameters<Required<Bundler>[Name]>] }[keyof Bundler];

export type ToThread = { job: Job } | { ticket: number; answer: unknown };

export type FromThread = { outcome: unknown } | { ticket: number; question: Question };
