/** Everything that a run learns from its host. If all of it is the same again, so is the report. */
import { digestOf } from '../model/digest.js';
import type { Host, ImportKind, ModuleText, ReadResult, Resolution } from '../model/host.js';

export interface Fingerprint {
  reads: [id: string, digest: string][];
  resolutions: [specifier: string, importer: number, kind: ImportKind, answer: string][];
}

/** Asks the host each question once. */
export class Inputs {
  readonly reads = new Map<string, Promise<ReadResult>>();
  private readonly resolutions = new Map<string, Promise<Resolution>>();
  private readonly digests = new Map<ReadResult, string>();
  private readonly used = { reads: new Set<string>(), resolutions: new Set<string>() };

  constructor(private readonly host: Host) {}

  read(id: string): Promise<ReadResult> {
    this.used.reads.add(id);
    let result = this.reads.get(id);
    if (!result) this.reads.set(id, (result = Promise.resolve(this.host.read(id))));
    return result;
  }

  resolve(specifier: string, importer: string, kind: ImportKind): Promise<Resolution> {
    const key = JSON.stringify([specifier, importer, kind]);
    this.used.resolutions.add(key);
    let result = this.resolutions.get(key);
    if (!result) this.resolutions.set(key, (result = Promise.resolve(this.host.resolve(specifier, importer, kind))));
    return result;
  }

  digest(result: ReadResult): string {
    let digest = this.digests.get(result);
    if (digest === undefined) {
      const {
        code,
        language,
        notice = '',
        original,
        decorators = '',
        definesFields = '',
        fallback = '',
      } = result as ModuleText;
      digest = digestOf(
        'code' in result
          ? `${language} ${decorators} ${definesFields} ${fallback} ${notice}\0${original?.text ?? ''}\0${code}`
          : JSON.stringify(result),
      );
      this.digests.set(result, digest);
    }
    return digest;
  }

  async fingerprint(): Promise<Fingerprint> {
    const fingerprint: Fingerprint = { reads: [], resolutions: [] };
    const numbers = new Map<string, number>();
    for (const id of this.used.reads)
      numbers.set(id, fingerprint.reads.push([id, this.digest(await this.reads.get(id)!)]) - 1);
    for (const key of this.used.resolutions) {
      const [specifier, importer, kind] = JSON.parse(key) as [string, string, ImportKind];
      fingerprint.resolutions.push([
        specifier,
        numbers.get(importer)!,
        kind,
        JSON.stringify(await this.resolutions.get(key)),
      ]);
    }
    return fingerprint;
  }

  /** Stops at the first difference, so that a module which nothing imports any more is not read. */
  async matches({ reads, resolutions }: Fingerprint): Promise<boolean> {
    let isSame = true;
    let next = 0;
    for (const [id, digest] of reads) if ((isSame &&= this.digest(await this.read(id)) === digest) === false) break;
    while (isSame && next < resolutions.length) {
      const batch = resolutions.slice(next, (next += 256));
      const answers = await Promise.all(
        batch.map(([specifier, importer, kind]) => this.resolve(specifier, reads[importer]![0], kind)),
      );
      isSame = answers.every((answer, index) => JSON.stringify(answer) === batch[index]![3]);
    }
    this.used.reads.clear();
    this.used.resolutions.clear();
    return isSame;
  }
}
