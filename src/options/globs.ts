import { isAbsolute, join } from 'node:path';
import { fromRoot, isFolder, realPath, statusOf } from '../files/paths.js';

/**
 * A glob as people write it (`./src`, `src\gen\**`, an absolute one), in the form that reported paths have.
 * A folder stands for all that is in it, also one that a build has yet to write.
 */
export function normaliseGlob(written: string, root: string): string {
  const { path, glob } = readGlob(written, root);
  if (glob === '') return '**';
  // `a/**` matches `a` too, so a file with no extension is not lost.
  const isFileName = path === undefined ? /\.[^/]*$|\*$/.test(glob) && !written.endsWith('/') : !isFolder(path);
  return isFileName ? glob : `${glob}/**`;
}

/** The same for the file part of `file-glob#name-glob`. */
export function normaliseAllowEntry(entry: string, root: string): string {
  const hash = entry.indexOf('#');
  return hash < 0 ? normaliseGlob(entry, root) : normaliseGlob(entry.slice(0, hash), root) + entry.slice(hash);
}

/**
 * The leading names that exist are no patterns, though `app/(shop)/[id]` looks like one, and links among them are
 * followed, as they are in reported paths. Where all exist, `path` is the whole.
 */
export function readGlob(written: string, root: string): { glob: string; path?: string } {
  const slashed = withForwardSlashes(written);
  const names = (isAbsolute(slashed) ? fromRoot(root, slashed) : slashed).split('/').filter(Boolean);
  let path = root;
  while (names.length > 0 && statusOf(join(path, names[0]!))) path = join(path, names.shift()!);
  const literal = fromRoot(realPath(root), realPath(path)).replaceAll(/[()[\]{}]/g, '\\$&');
  return { glob: [literal, ...names].filter(Boolean).join('/'), path: names.length === 0 ? path : undefined };
}

/** A backslash is a Windows separator, unless the glob has `/` for that and it escapes a bracket or the like. */
function withForwardSlashes(glob: string): string {
  return glob.replaceAll(glob.includes('/') ? /\\(?![()[\]{}!+@])/g : /\\/g, '/');
}
