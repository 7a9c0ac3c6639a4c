/** Summaries by content: in memory from run to run of a watcher, and on disk from process to process. */
import type { ModuleText } from '../model/host.js';
import { pack, unpack } from '../summary/packing.js';
import { summarise } from '../summary/summarise.js';
import type { ModuleSummary, ParseFailure } from '../summary/summary.js';
import type { DiskCache } from './disk-cache.js';
import type { Inputs } from './inputs.js';

interface Entry {
  text: ModuleText;
  summary: ModuleSummary | ParseFailure;
  digest: string;
  packed: Buffer | undefined;
}

const NEWLINE = 10;

export const isSameText = (one: ModuleText, other: ModuleText): boolean =>
  one.code === other.code &&
  one.language === other.language &&
  one.decorators === other.decorators &&
  one.definesFields === other.definesFields;

export class Summaries {
  private previous = new Map<string, Entry>();
  private current = new Map<string, Entry>();
  /** By digest. The file has a line for each summary, and one is parsed only when it is asked for. */
  private stored: Map<string, Buffer> | undefined;
  private hasNew = false;

  constructor(
    private readonly disk: DiskCache | undefined,
    private readonly key: string,
  ) {}

  private readStored(disk: DiskCache): Map<string, Buffer> {
    const stored = new Map<string, Buffer>();
    const bytes = disk.read(this.key) ?? Buffer.alloc(0);
    for (let start = 0; start < bytes.length;) {
      const line = bytes.subarray(start, (start = bytes.indexOf(NEWLINE, start) + 1));
      stored.set(line.toString('latin1', 0, line.indexOf(' ')), line);
    }
    return stored;
  }

  of(id: string, text: ModuleText, inputs: Inputs): ModuleSummary | ParseFailure {
    let entry = this.current.get(id) ?? this.previous.get(id);
    if (!entry || !isSameText(entry.text, text)) {
      const digest = this.disk ? inputs.digest(text) : '';
      const packed = this.disk && (this.stored ??= this.readStored(this.disk)).get(digest);
      const summary = packed
        ? unpack(packed.toString('utf8', digest.length + 1))
        : summarise(text.code, text.language, text);
      this.hasNew ||= !packed;
      entry = { text, summary, digest, packed };
    }
    this.current.set(id, entry);
    return entry.summary;
  }

  /** Of a text that the module had before, which is not kept for another run. */
  earlier(id: string, text: ModuleText): ModuleSummary | ParseFailure {
    const entry = this.previous.get(id);
    return entry && isSameText(entry.text, text) ? entry.summary : summarise(text.code, text.language, text);
  }

  /** Forgets the modules that the run did not use. */
  endRun(): void {
    [this.previous, this.current] = [this.current, new Map()];
  }

  save(): void {
    if (!this.disk || !this.hasNew) return;
    this.hasNew = false;
    const lines = [...this.previous.values()].flatMap(({ summary, digest, packed }) =>
      // Whether deep nesting parses depends on the stack, so a failure is not kept.
      'failure' in summary ? [] : [packed ?? Buffer.from(`${digest} ${pack(summary)}\n`)],
    );
    this.disk.write(this.key, Buffer.concat(lines));
  }
}
