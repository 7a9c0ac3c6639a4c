import { createRequire } from 'node:module';

export function packageVersion(): string {
  // A package may name itself, which holds wherever the build puts this file.
  return createRequire(import.meta.url)('unplugin-no-recursion/package.json').version;
}
