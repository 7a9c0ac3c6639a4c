import { isAbsolute, resolve } from 'node:path';
import { fromRoot, isFolder } from '../files/paths.js';

/** A backslash is a Windows separator, unless it escapes a bracket or the like. */
export function withForwardSlashes(glob: string): string {
  return glob.replaceAll(/\\(?![()[\]{}!+@])/g, '/');
}

/** A glob as people write it (`./src`, `src\gen\**`, an absolute one), in the form that reported paths have. */
export function normaliseGlob(written: string, root: string): string {
  const glob = withForwardSlashes(written);
  const local = (isAbsolute(glob) ? fromRoot(root, glob) : glob).replace(/^(?:\.\/)+/, '');
  if (local === '' || local === '.') return '**';
  const bare = local.replace(/\/+$/, '');
  if (isFolder(resolve(root, bare))) return `${bare.replaceAll(/[()[\]{}]/g, '\\$&')}/**`;
  return bare === local ? bare : `${bare}/**`;
}

/** The same for the file part of `file-glob#name-glob`. */
export function normaliseAllowEntry(entry: string, root: string): string {
  const hash = entry.indexOf('#');
  return hash < 0 ? normaliseGlob(entry, root) : normaliseGlob(entry.slice(0, hash), root) + entry.slice(hash);
}

/** `!(a|b)` is a pattern of its own, not a negation. */
export function isNegated(glob: string): boolean {
  return glob.startsWith('!') && !glob.startsWith('!(');
}
