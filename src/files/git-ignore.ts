import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Ignore } from 'ignore';
import { fromRoot, statusOf } from './paths.js';
import { readText } from './read.js';

const require = createRequire(import.meta.url);

/** The `.gitignore` files that apply in a folder, the nearest first. */
export type IgnoreRules = readonly { folder: string; patterns: Ignore }[];

/** Adds the file of `folder`, if it has one, to the rules of its parent. */
export function withRulesOf(folder: string, inherited: IgnoreRules): IgnoreRules {
  const file = readText(join(folder, '.gitignore'));
  if ('unreadable' in file) return inherited;
  const ignore = require('ignore') as typeof import('ignore');
  return [{ folder, patterns: ignore({ ignorecase: false, allowRelativePaths: true }).add(file.text) }, ...inherited];
}

/** The rules from above `start` in its repository. Whoever asks for an ignored folder means it, so then none apply. */
export function rulesAbove(start: string): IgnoreRules {
  const parents: string[] = [];
  for (let folder = start; !statusOf(join(folder, '.git')); folder = dirname(folder)) {
    if (folder === dirname(folder)) {
      // No repository: only the project that the folder belongs to has a say.
      parents.length = isPackage(start) ? 0 : parents.findIndex(isPackage) + 1;
      break;
    }
    parents.push(dirname(folder));
  }
  const rules = parents.reduceRight<IgnoreRules>((inherited, folder) => withRulesOf(folder, inherited), []);
  return isIgnored(start, true, rules) ? [] : rules;
}

export function isIgnored(path: string, isFolder: boolean, rules: IgnoreRules): boolean {
  for (const { folder, patterns } of rules) {
    const { ignored, unignored } = patterns.test(fromRoot(folder, path) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}

function isPackage(folder: string): boolean {
  return statusOf(join(folder, 'package.json')) !== undefined;
}
