/** Files under `node_modules/.cache`. Any that cannot be read, written or trusted counts as absent. */
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { digestOf } from '../model/digest.js';

/** The least recently written go first. */
const MOST_FILES = 24;
const DIGEST_LENGTH = digestOf('').length;

/** The names of the built files hold hashes of their code, so no other version's results are taken. */
function buildOfThisPackage(): string {
  return readdirSync(dirname(fileURLToPath(import.meta.url))).join();
}

function nearestPackages(root: string): string {
  for (let folder = root; folder !== dirname(folder); folder = dirname(folder)) {
    const packages = join(folder, 'node_modules');
    if (existsSync(packages) || existsSync(join(folder, 'package.json'))) return packages;
  }
  return join(root, 'node_modules');
}

export class DiskCache {
  private readonly folder: string;
  private readonly build = buildOfThisPackage();

  constructor(root: string) {
    this.folder = join(nearestPackages(root), '.cache', 'unplugin-no-recursion');
  }

  private pathOf(key: string): string {
    return join(this.folder, digestOf(`${this.build}\0${key}`));
  }

  read(key: string): Buffer | undefined {
    try {
      const bytes = readFileSync(this.pathOf(key));
      const body = bytes.subarray(DIGEST_LENGTH);
      return bytes.toString('latin1', 0, DIGEST_LENGTH) === digestOf(key + digestOf(body)) ? body : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: string, body: Buffer): void {
    const draft = `${this.pathOf(key)}.${process.pid}-${Math.random().toString(36).slice(2)}`;
    try {
      mkdirSync(this.folder, { recursive: true });
      writeFileSync(draft, Buffer.concat([Buffer.from(digestOf(key + digestOf(body))), body]));
      renameSync(draft, this.pathOf(key));
      this.prune();
    } catch {
      // The next run is only slower.
    }
  }

  private prune(): void {
    const paths = readdirSync(this.folder).map((name) => join(this.folder, name));
    if (paths.length <= MOST_FILES) return;
    const byAge = paths.map((path) => ({ path, time: statSync(path).mtimeMs })).sort((a, b) => b.time - a.time);
    for (const { path } of byAge.slice(MOST_FILES)) rmSync(path, { force: true, recursive: true });
  }
}
