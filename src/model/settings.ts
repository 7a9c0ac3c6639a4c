import type { RuleName, Severity } from './report.js';

/** The options after defaults, the config file and validation: all that the analysis needs to know. */
export interface Settings {
  /** Absolute, with symlinks resolved. */
  root: string;
  /** Empty means every module. */
  include: string[];
  exclude: string[];
  dependencies: 'follow' | 'check' | 'ignore';
  allowRecursion: boolean | 'structural';
  allow: string[];
  rules: Record<RuleName, Severity | 'off'>;
  cache: boolean;
}

/** `!(a|b)` is a pattern of its own, not a negation. */
export function isNegated(glob: string): boolean {
  return glob.startsWith('!') && !glob.startsWith('!(');
}

export const DEFAULT_LEVELS: Readonly<Settings['rules']> = {
  recursion: 'error',
  'possible-recursion': 'warn',
  'deferred-recursion': 'off',
  'infinite-recursion': 'warn',
  'recursive-binding': 'error',
  'redundant-call': 'warn',
  'unused-annotation': 'warn',
  'invalid-annotation': 'error',
  'unchecked-module': 'error',
};
