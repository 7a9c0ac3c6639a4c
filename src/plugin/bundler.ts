import type { ImportKind } from '../model/host.js';

/** What the analysis asks of a bundler. Ids here are the bundler's own, with their queries and prefixes. */
export interface Bundler {
  /** `false` for an external module, and `undefined` where the bundler has no answer. */
  resolve(specifier: string, importer: string, kind: ImportKind): Promise<string | false | undefined>;
  /** The code of a module that is no file. */
  codeOf(id: string): Promise<string | undefined>;
  /** What a module imports once plugins have compiled it. Only for a bundler that cannot list all its modules. */
  importsOf?(id: string): Promise<string[]>;
}

export interface Bundle {
  /** Each entry is a list of modules that run in that order. */
  entries: string[][];
  /** What else the bundler knows to be in it. */
  modules: string[];
}
