import { isBuiltin } from 'node:module';
import { dirname, extname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { INLINE_SCRIPT } from '../frameworks/script-tags.js';
import type { Host, ImportKind, ReadResult, Resolution } from '../model/host.js';
import type { Notice } from '../model/report.js';
import { createAliases } from './aliases.js';
import { forgetTsconfigs } from './compiler-options.js';
import { hasReader } from './kinds.js';
import { createLocator } from './locate.js';
import { fromRoot, isFolder, isInNodeModules } from './paths.js';
import { readModule } from './read.js';
import { AS_DATA, AS_WORKER, RELATIVE } from './specifiers.js';
import type { Translations } from './translations.js';

export interface DiskHost extends Host {
  resolve(specifier: string, importer: string, kind: ImportKind): Resolution;
  /** What has limited resolution so far, beyond single imports. */
  notices(): Notice[];
}

/** By the kind of import and its specifier. */
type Answers = Map<string, Resolution>;

const EXTERNAL: Resolution = { external: true };
const URL_SCHEME = /^[a-z][\w+.-]+:/i;
const PACKAGE_NAME = /^(?:@\w[^/]*\/)?\w[^/]*/;
/** Starts the id of a module that loads a worker: its code is checked, but the importer gets none of its exports. */
const WORKER = '\0worker:';

/** Answers from the file system, and remembers what it resolved: make one for each run. */
export function createDiskHost(root: string, translations?: Translations): DiskHost {
  forgetTsconfigs();
  const notices = new Set<string>();
  const { locate, standpointOf } = createLocator(root, (cause) =>
    notices.add(`A tsconfig was not used to resolve imports: ${cause}`),
  );
  const aliased = createAliases();
  const byStandpoint = new Map<string, Answers>();
  const byImporter = new Map<string, Answers>();

  function answersFor(importer: string): Answers {
    let answers = byImporter.get(importer);
    if (!answers) {
      const standpoint = standpointOf(importer.replace(INLINE_SCRIPT, ''));
      answers = byStandpoint.get(standpoint) ?? new Map();
      byStandpoint.set(standpoint, answers);
      byImporter.set(importer, answers);
    }
    return answers;
  }

  function resolveAnew(specifier: string, importer: string, kind: ImportKind): Resolution {
    const request = toRequest(specifier);
    const isRelative = RELATIVE.test(request);
    const pathOf = (each: string): string | undefined => locate(each, importer, kind === 'require').path;
    const path = pathOf(request) ?? (isRelative ? undefined : aliased(request, importer).map(pathOf).find(Boolean));
    // An alias may take the name of a built-in, as `constants` often does. A package may not.
    if (!isRelative && (kind === 'type' || isBuiltin(request)) && (!path || isInNodeModules(path))) return EXTERNAL;
    if (!path && isRelative) return kind === 'type' ? EXTERNAL : { missing: true };
    if (!path) return { external: true, notice: whyExternal(request, importer) };
    if (AS_WORKER.test(specifier)) return { id: WORKER + path };
    if (AS_DATA.test(specifier)) return EXTERNAL;
    return hasReader(path) ? { id: path } : { external: true, notice: notRead(path, root) };
  }

  return {
    notices: (): Notice[] => [...notices].map((message) => ({ message })),
    read(id): ReadResult | Promise<ReadResult> {
      if (id.startsWith(WORKER)) return { code: `import(${JSON.stringify(id.slice(WORKER.length))});`, language: 'js' };
      return readModule(id, translations);
    },
    resolve(specifier, importer, kind): Resolution {
      if (importer.startsWith(WORKER) || INLINE_SCRIPT.test(specifier)) return { id: specifier };
      if (specifier.startsWith('node:')) return EXTERNAL;
      const known = answersFor(importer);
      const key = `${kind}\0${specifier}`;
      let resolution = known.get(key);
      if (!resolution) known.set(key, (resolution = resolveAnew(specifier, importer.replace(INLINE_SCRIPT, ''), kind)));
      return resolution;
    },
  };
}

export function notRead(path: string, root: string): string {
  return `${fromRoot(root, path)} was not read: the command has no compiler for ${extname(path)} files.`;
}

function toRequest(specifier: string): string {
  const bare = specifier.replace(/\?.*/s, '');
  if (RELATIVE.test(bare)) return bare.replaceAll('\\', '/');
  try {
    return bare.startsWith('file:') ? fileURLToPath(bare) : bare;
  } catch {
    return bare;
  }
}

function whyExternal(request: string, importer: string): string {
  const name = URL_SCHEME.test(request) || isAbsolute(request) ? undefined : PACKAGE_NAME.exec(request)?.[0];
  if (name && !isInstalled(name, importer)) return `\`${name}\` is not installed, so it counts as external.`;
  return `\`${request}\` does not resolve to a file, so it counts as external.`;
}

function isInstalled(name: string, importer: string): boolean {
  for (let path = importer; path !== dirname(path); path = dirname(path)) {
    if (isFolder(join(dirname(path), 'node_modules', name))) return true;
  }
  return false;
}
