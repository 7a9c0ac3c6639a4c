/** What the options say about a module: whether it is the user's, and whether it is blamed. */
import { createRequire } from 'node:module';
import { isAbsolute, relative, sep } from 'node:path';
import { isNegated, type Settings } from '../model/settings.js';

type Matcher = (text: string) => boolean;

function matcherOf(glob: string): Matcher {
  const picomatch = createRequire(import.meta.url)('picomatch') as typeof import('picomatch');
  // macOS may spell an accent in a path as a character of its own.
  const matchesComposed = picomatch(glob.normalize(), { dot: true });
  const matches: Matcher = (text) => matchesComposed(text.normalize());
  // A linked package lies outside the root, where `**` alone does not reach.
  return (path) => matches(path) || (glob.startsWith('**') && matches(path.replace(/^(\.\.\/)+/, '')));
}

function matcherOfAll(globs: string[], whenNone: boolean): Matcher {
  const wanted = globs.filter((glob) => !isNegated(glob)).map(matcherOf);
  const unwanted = globs.filter(isNegated).map((glob) => matcherOf(glob.slice(1)));
  return (path) =>
    (wanted.length === 0 ? whenNone : wanted.some((matches) => matches(path))) &&
    !unwanted.some((matches) => matches(path));
}

export class Policy {
  private readonly isIncluded: Matcher;
  private readonly isExcluded: Matcher;
  private readonly listed: [file: Matcher, name: Matcher][];

  constructor(private readonly settings: Settings) {
    this.isIncluded = matcherOfAll(settings.include, true);
    this.isExcluded = matcherOfAll(settings.exclude, false);
    this.listed = settings.allow.map((entry) => {
      const hash = entry.indexOf('#');
      if (hash < 0) return [matcherOf(entry), () => true];
      const name = entry.slice(hash + 1);
      const matches = matcherOf(name);
      return [matcherOf(entry.slice(0, hash)), (text) => text === name || matches(text)];
    });
  }

  fileOf(id: string): string {
    if (!isAbsolute(id)) return id.replace(/^\0/, '');
    return relative(this.settings.root, id.replace(/\?[^/\\]*$/, '')).replaceAll(sep, '/');
  }

  /** A project may itself lie under a `node_modules` folder. */
  isDependency(id: string): boolean {
    return id.includes('node_modules') && /(^|\/)node_modules\//.test(this.fileOf(id));
  }

  isOwn(id: string): boolean {
    return this.settings.dependencies === 'check' || !this.isDependency(id);
  }

  isBlamed(id: string): boolean {
    const file = this.fileOf(id);
    return isAbsolute(id) && this.isOwn(id) && this.isIncluded(file) && !this.isExcluded(file);
  }

  isListed(file: string, name: string): boolean {
    return this.listed.some(([hasFile, hasName]) => hasFile(file) && hasName(name));
  }
}
