/** A bundler's ids carry queries and prefixes, and may name no file. The analysis wants one id for each module. */
import { realpathSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { AS_DATA, AS_WORKER } from '../files/specifiers.js';

export type Identity =
  /** `path` has its links resolved. `spelling` is the same file as the bundler writes it. */
  { kind: 'file' | 'worker'; path: string; spelling: string } | { kind: 'virtual' | 'opaque' };

/** The stand-ins that `@rollup/plugin-commonjs` puts between a module and its importers. */
const COMMONJS_PROXY = /^\0(.*)\?commonjs-(?:proxy|wrapped|es-import|entry)$/s;
const HOLDS_NO_CODE =
  /\?commonjs-external$|__vite-(?:browser-external|optional-peer-dep)|\.(?:css|less|s[ac]ss|styl|pcss|json|svg|png|wasm)(?:\?|$)/;

export function identify(id: string): Identity {
  const bare = id.replace(COMMONJS_PROXY, '$1');
  // A folder may have a `?` or a `#` in its name, so the longest reading that is a file wins.
  const cuts = [...bare.matchAll(/[?#]/g)].map(({ index }) => index).toReversed();
  for (const cut of isAbsolute(bare) ? [bare.length, ...cuts] : []) {
    const [spelling, query] = [bare.slice(0, cut), bare.slice(cut)];
    const path = realPathOf(spelling);
    if (path && AS_DATA.test(query)) return { kind: 'opaque' };
    if (path) return { kind: AS_WORKER.test(query) ? 'worker' : 'file', path, spelling };
  }
  return { kind: HOLDS_NO_CODE.test(id) ? 'opaque' : 'virtual' };
}

function realPathOf(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}
