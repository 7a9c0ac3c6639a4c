/** What the dev server and the thread that runs the analysis say to each other. */
import type { Settings } from '../../model/settings.js';
import type { Bundle, Bundler } from '../bundler.js';
import type { Outcome } from '../checker.js';

export interface Job {
  settings: Settings;
  bundle: Bundle;
  sameLayout: boolean;
}

export type Question = { [Name in keyof Bundler]-?: [Name, ...Parameters<Required<Bundler>[Name]>] }[keyof Bundler];

export type ToThread = { job: Job } | { ticket: number; answer: unknown };

export type FromThread = { outcome: Outcome } | { ticket: number; question: Question };
