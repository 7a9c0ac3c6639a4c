/** How a file's decorators and fields are compiled, as its tsconfig says. */
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { ResolverFactory } from 'oxc-resolver';
import type { Compilation } from '../model/host.js';
import { loadOxcResolver } from './locate.js';
import { isInNodeModules } from './paths.js';

const DECORATOR = /(?<=^[ \t]*(?:export )?|[(,] ?)@[A-Za-z_$]/my;

const PARAMETER_PROPERTY = /\bconstructor\s*\([^{}]{0,400}?\b(?:private|protected|public|readonly)\s/;
const HAS_FIELDS = /^es(next|202[2-9]|20[3-9]\d)$/i;

const ASSIGNS_FIELDS = /(?<!\/\/\s*)"useDefineForClassFields"\s*:\s*false/;

let resolver: ResolverFactory | undefined;
const assigningFolders = new Map<string, boolean>();

/** Every file is asked, and finding each `@` is far quicker than trying the pattern at each place. */
function mayHaveDecorator(code: string): boolean {
  for (let at = code.indexOf('@'); at >= 0; at = code.indexOf('@', at + 1)) {
    DECORATOR.lastIndex = at;
    if (DECORATOR.test(code)) return true;
  }
  return false;
}

/** Metadata that comes too early throws in an ES module. In CommonJS it is `undefined`, which ORMs allow for. */
function emitsEsModule(path: string, format: string = ''): boolean {
  if (!/^node/i.test(format)) return !/^(commonjs|amd|umd)$/i.test(format);
  return path.endsWith('.mts') || resolver!.sync(dirname(path), path).moduleType === 'module';
}

/** A build's tsconfig may list only its entries, as Angular's does. The other files then seem to belong to the editor's. */
function hasAssigningSibling(tsconfig: string): boolean {
  const folder = dirname(tsconfig);
  const assigns = (name: string): boolean =>
    /^tsconfig\..+\.json$/.test(name) && ASSIGNS_FIELDS.test(readFileSync(join(folder, name), 'utf8'));
  if (!assigningFolders.has(folder)) assigningFolders.set(folder, readdirSync(folder).some(assigns));
  return assigningFolders.get(folder)!;
}

/** A watcher lives on while tsconfig changes. */
export function forgetTsconfigs(): void {
  resolver?.clearCache();
  assigningFolders.clear();
}

/** The tsconfig is read only for a file whose text shows that it could matter. */
export function compilationOf(path: string, code: string): Compilation {
  if (isInNodeModules(path)) return {};
  const hasDecorator = mayHaveDecorator(code);
  const hasProperty = /\.[cm]?tsx?$/.test(path) && PARAMETER_PROPERTY.test(code);
  if (!hasDecorator && !hasProperty) return {};
  resolver ??= new (loadOxcResolver().ResolverFactory)({ tsconfig: 'auto', moduleType: true });
  const compilation: Compilation = {};
  try {
    const found = resolver.findTsconfigSync(path);
    const options = found?.tsconfig.compilerOptions;
    if (hasDecorator && options?.experimentalDecorators)
      compilation.decorators =
        options.emitDecoratorMetadata && emitsEsModule(path, options.module) ? 'metadata' : 'legacy';
    const byTarget = (): boolean =>
      HAS_FIELDS.test(options?.target ?? '') && !hasAssigningSibling(found!.tsconfigFilePaths[0]!);
    if (hasProperty && (options?.useDefineForClassFields ?? byTarget())) compilation.definesFields = true;
  } catch {
    // A broken tsconfig is reported where imports are resolved.
  }
  return compilation;
}
