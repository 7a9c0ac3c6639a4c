import { createRequire } from 'node:module';
import { extname } from 'node:path';
import type { ReadResult } from '../model/host.js';
import { readSvelte, type SvelteCompiler } from './svelte.js';
import { readVue, type VueCompiler } from './vue.js';

/** Derives a module from the text of a `.vue` or `.svelte` file, with the compiler that its project has installed. */
export function readComponent(text: string, path: string): ReadResult {
  const framework = extname(path).slice(1).toLowerCase();
  const compiler = load(framework === 'vue' ? 'vue/compiler-sfc' : 'svelte/compiler', path);
  if (!compiler) return { unreadable: `reading it needs the package \`${framework}\`, which is not installed` };
  return framework === 'vue'
    ? readVue(text, path, compiler as VueCompiler)
    : readSvelte(text, path, compiler as SvelteCompiler);
}

/** A workspace package may leave the framework to the app that builds it. */
function load(name: string, path: string): unknown {
  for (const from of [path, `${process.cwd()}/`]) {
    try {
      return createRequire(from)(name);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== 'MODULE_NOT_FOUND' && code !== 'ERR_PACKAGE_PATH_NOT_EXPORTED') throw error;
    }
  }
  return undefined;
}
