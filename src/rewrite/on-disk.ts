/** Rewrites a file so that it is, at every moment, either all old or all new. */
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { decode, encode } from '../files/encoding.js';
import { isInNodeModules } from '../files/paths.js';
import { causeOf } from '../files/read.js';
import { Refusal, type Rewritten } from './result.js';

function replaceFile(path: string, before: Buffer, after: Buffer): void {
  // A rename would get past the file's own permissions.
  fs.accessSync(path, fs.constants.W_OK);
  const { mode, uid, gid } = fs.statSync(path);
  const draft = join(dirname(path), `.no-recursion-${randomUUID()}.tmp`);
  try {
    fs.writeFileSync(draft, after, { flag: 'wx', mode, flush: true });
    if (process.getuid?.() === 0) fs.chownSync(draft, uid, gid);
    fs.chmodSync(draft, mode);
    if (!fs.readFileSync(path).equals(before)) throw new Refusal('something else changed it meanwhile');
    fs.renameSync(draft, path);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Keeps the file's encoding and permissions. Throws a `Refusal`, with the file as it was, where it cannot. */
export function rewriteFile(file: string, rewrite: (text: string, path: string) => Rewritten): Rewritten {
  try {
    const path = fs.realpathSync.native(file);
    if (isInNodeModules(path)) throw new Refusal('it is under node_modules');
    const bytes = fs.readFileSync(path);
    const decoded = decode(bytes);
    if ('unreadable' in decoded) throw new Refusal(decoded.unreadable);
    const { text, encoding } = decoded;
    const result = rewrite(text, path);
    if (result.text === text) return result;
    if (!encode(text, encoding).equals(bytes)) throw new Refusal('it has stray bytes, which saving it would change');
    replaceFile(path, bytes, encode(result.text, encoding));
    return result;
  } catch (error) {
    throw 'syscall' in (error as Error) ? new Refusal(causeOf(error)) : error;
  }
}
