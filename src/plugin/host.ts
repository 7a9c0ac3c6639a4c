/** Gives the analysis the files as they are written, and the bundler's word on where each import leads. */
import { isBuiltin } from 'node:module';
import { extname, isAbsolute } from 'node:path';
import { createDiskHost, type DiskHost } from '../files/disk-host.js';
import { kindOf } from '../files/kinds.js';
import { isInNodeModules } from '../files/paths.js';
import { RELATIVE } from '../files/specifiers.js';
import { INLINE_SCRIPT } from '../frameworks/page.js';
import type { Host, ImportKind, ReadResult, Resolution, Scope } from '../model/host.js';
import type { Bundle, Bundler } from './bundler.js';
import type { FileCache } from './file-cache.js';
import { identify } from './ids.js';

const EXTERNAL: Resolution = { external: true };
/** Starts a specifier of our own making, whose rest is an id that needs no resolving. */
const RESOLVED = '\0resolved:';
// The cache asks for a module before anything has resolved to it, so an id of our own making says all about it.
/** Starts the id of a module that loads a worker: its code is checked, but the importer gets none of its exports. */
const WORKER = '\0worker:';
/** Starts the id of a module that imports those of a JSON list, in order. */
const SEQUENCE = '\0sequence:';
/** Starts the id of a virtual module that the bundler names like a file. */
const NO_FILE = '\0no-file:';
/** `import.meta.glob` and ``import(`./${name}.js`)``, which Vite expands. */
const COMPUTED_IMPORT = /import\.meta\.glob|\bimport\s*\(\s*`[^`]*\$\{/;
const WORKER_URL = /\bnew\s+(?:Shared)?Worker\s*\(\s*new\s+URL\s*\(\s*(['"`])([^'"`\n$]+)\1\s*,\s*import\.meta\.url/g;

/** Remembers what it has resolved: make a new one when files have come or gone. */
export class BundlerHost implements Host {
  /** The ids that were read since the last `scopeOf`. */
  readonly visited = new Set<string>();
  readonly #bundler: Bundler;
  readonly #files: FileCache;
  readonly #disk: DiskHost;
  readonly #resolutions = new Map<string, Resolution | Promise<Resolution>>();
  readonly #admitted = new Map<string, Resolution>();
  /** Each of our ids as the bundler writes it. */
  readonly #spellings = new Map<string, string>();
  /** The texts that are known to name all that they import. */
  readonly #complete = new WeakSet<object>();

  constructor(bundler: Bundler, files: FileCache, root: string) {
    this.#bundler = bundler;
    this.#files = files;
    this.#disk = createDiskHost(root);
  }

  scopeOf(bundle: Bundle): Scope {
    this.visited.clear();
    const idsOf = (ids: string[]): string[] =>
      ids.map((id) => this.#admit(id)).flatMap((one) => ('id' in one ? one.id : []));
    const entries = bundle.entries.map(idsOf).flatMap((ids) => (ids.length > 1 ? SEQUENCE + JSON.stringify(ids) : ids));
    // Dependencies and virtual modules matter only where the crawl reaches them.
    const modules = idsOf(bundle.modules.filter((id) => !isInNodeModules(id))).filter((id) => isAbsolute(id));
    return { entries: [...new Set(entries)].toSorted(), modules: [...new Set(modules)].toSorted() };
  }

  read(id: string): ReadResult | Promise<ReadResult> {
    this.visited.add(id);
    const made = madeCodeOf(id);
    if (made !== undefined) return { code: made, language: 'js' };
    if (!isAbsolute(id)) return this.#readVirtual(id);
    const text = this.#files.read(id);
    if (this.#complete.has(text)) return text;
    if (kindOf(id) === 'foreign') return this.#readForeign(id);
    return isInNodeModules(id) ? text : this.#withUnnamedImports(id, text);
  }

  resolve(specifier: string, importer: string, kind: ImportKind): Resolution | Promise<Resolution> {
    if (specifier.startsWith(RESOLVED)) return { id: specifier.slice(RESOLVED.length) };
    if (INLINE_SCRIPT.test(specifier)) return { id: specifier };
    const key = `${kind}\0${importer}\0${specifier}`;
    const known = this.#resolutions.get(key);
    if (known) return known;
    const pending = this.#resolveAnew(specifier, importer.replace(INLINE_SCRIPT, ''), kind).then((resolution) => {
      this.#resolutions.set(key, resolution);
      return resolution;
    });
    this.#resolutions.set(key, pending);
    return pending;
  }

  async #resolveAnew(specifier: string, importer: string, kind: ImportKind): Promise<Resolution> {
    // A built-in is known by its name, also where a package stands in for it. Only an alias of the user's may take it.
    const isNodeApi = isBuiltin(specifier);
    if (isNodeApi && (specifier.startsWith('node:') || isInNodeModules(importer))) return EXTERNAL;
    if (kind !== 'type') {
      const from = this.#spellingOf(importer);
      // What a bundler cannot resolve it reports itself, if it minds.
      const id = await this.#bundler.resolve(specifier, from, kind).catch(() => undefined);
      if (id === false || (id && isNodeApi && isInNodeModules(id))) return EXTERNAL;
      if (id !== undefined) return this.#admit(id);
      if (!RELATIVE.test(specifier)) return EXTERNAL;
    }
    // The bundler never sees an import that TypeScript erases.
    const found = isAbsolute(importer) ? this.#disk.resolve(specifier, importer, 'type') : EXTERNAL;
    return 'id' in found && isAbsolute(found.id) ? found : EXTERNAL;
  }

  #admit(bundlersId: string): Resolution {
    let resolution = this.#admitted.get(bundlersId);
    if (resolution) return resolution;
    const identity = identify(bundlersId);
    if ('path' in identity) {
      const { kind, path, spelling } = identity;
      this.#spellings.set(path, spelling);
      resolution = { id: kind === 'file' ? path : WORKER + path };
    } else if (identity.kind === 'virtual') {
      resolution = { id: isAbsolute(bundlersId) ? NO_FILE + bundlersId : bundlersId };
    }
    this.#admitted.set(bundlersId, (resolution ??= EXTERNAL));
    return resolution;
  }

  #spellingOf(id: string): string {
    return id.startsWith(NO_FILE) ? id.slice(NO_FILE.length) : (this.#spellings.get(id) ?? id);
  }

  /** Adds an import of the code that is in the bundle though no import statement names it. */
  async #withUnnamedImports(id: string, pending: ReadResult | Promise<ReadResult>): Promise<ReadResult> {
    const text = await pending;
    if (!('code' in text)) return text;
    const isComputed = COMPUTED_IMPORT.test(text.code);
    const workers = [...text.code.matchAll(WORKER_URL)].map((match) => dynamicImport(match[2]!)).join('');
    if (isComputed || workers)
      return { ...text, code: text.code + workers + (isComputed ? await this.#compiledImports(id) : '') };
    this.#complete.add(pending);
    return text;
  }

  async #readForeign(id: string): Promise<ReadResult> {
    const notice = `it was not read, as ${extname(id)} files need their own compiler`;
    return { code: await this.#compiledImports(id), language: 'js', notice };
  }

  async #readVirtual(id: string): Promise<ReadResult> {
    const code = await this.#bundler.codeOf(this.#spellingOf(id)).catch(() => undefined);
    if (code === undefined) return { unreadable: 'the bundler does not show its code' };
    const kind = kindOf(id.replace(/\?.*/s, ''));
    return { code, language: kind === 'ts' || kind === 'tsx' ? kind : 'js' };
  }

  async #compiledImports(id: string): Promise<string> {
    const imported = (await this.#bundler.importsOf?.(this.#spellingOf(id)).catch(() => [])) ?? [];
    const own = imported.filter((one) => !isInNodeModules(one)).map((one) => this.#admit(one));
    return own.map((one) => ('id' in one && isAbsolute(one.id) ? dynamicImport(RESOLVED + one.id) : '')).join('');
  }
}

function madeCodeOf(id: string): string | undefined {
  if (id.startsWith(WORKER)) return dynamicImport(RESOLVED + id.slice(WORKER.length));
  if (!id.startsWith(SEQUENCE)) return undefined;
  const ids = JSON.parse(id.slice(SEQUENCE.length)) as string[];
  return ids.map((one) => `import ${JSON.stringify(RESOLVED + one)};\n`).join('');
}

function dynamicImport(specifier: string): string {
  return `\n;import(${JSON.stringify(specifier)});`;
}
