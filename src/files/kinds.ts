import { extname } from 'node:path';
import type { Language } from '../model/host.js';

/**
 * `component` is a Vue or Svelte file. `foreign` holds code that only its own compiler can read.
 * `inert` holds none: a style sheet, JSON, an asset, a declaration file.
 */
export type FileKind = Language | 'component' | 'foreign' | 'inert';

const EXTENSIONS: Record<Exclude<FileKind, 'inert'>, string[]> = {
  js: ['.js', '.jsx', '.mjs', '.cjs', '.es6', '.es', '.jsm'],
  ts: ['.ts', '.mts', '.cts'],
  tsx: ['.tsx'],
  component: ['.vue', '.svelte'],
  foreign: ['.astro', '.mdx', '.marko', '.riot', '.coffee', '.civet', '.gjs', '.gts', '.imba'],
};

const KINDS = new Map(
  Object.entries(EXTENSIONS).flatMap(([kind, extensions]) => extensions.map((one) => [one, kind as FileKind] as const)),
);

/** `a.d.ts`, and `a.d.css.ts` for the types of an asset. */
const DECLARATION = /\.d\.(?:[cm]?ts|(?:css|scss|less|json|html|svg|wasm|vue|svelte)\.ts)$/i;

export function isDeclaration(path: string): boolean {
  return DECLARATION.test(path);
}

/** A file with no extension is a script, as it is to Node. */
export function kindOf(path: string): FileKind {
  const extension = extname(path).toLowerCase();
  if (extension === '') return 'js';
  return isDeclaration(path) ? 'inert' : (KINDS.get(extension) ?? 'inert');
}

/** Whether a file that turns up in a folder holds code. Here one with no extension does not: it may be `LICENSE`. */
export function isSource(path: string): boolean {
  return extname(path) !== '' && kindOf(path) !== 'inert';
}

/** A cheap first look for Svelte's runes outside a component, and for components that are registered with a Vue app. */
export function mayConcernFramework(path: string, text: string): boolean {
  if (/\.svelte\.[jt]s$/.test(path)) return text.includes('$derived');
  return text.includes('.component(') && /vue['"]/.test(text);
}
