import { renameSync, writeFileSync } from 'node:fs';
import { NO_SITE, type Result } from '../protocol.js';
import { Probe } from './probe.js';

const CALLS_BETWEEN_LOOKS = 4096;
export const SNAPSHOT_MILLISECONDS = 200;

/** The program may put a fake clock in its place. */
const { now } = Date;

function readInputs(inputsOf: (() => unknown[]) | undefined): unknown[] | undefined {
  try {
    return inputsOf?.();
  } catch {
    // A captured variable has no value yet.
    return undefined;
  }
}

/** What probed code calls. It saves as it goes, because a process that is killed gets no last word. */
export class Recorder {
  readonly probes: Probe[];
  bypassed = false;
  private readonly file: string;
  private site = NO_SITE;
  private calls = 0;
  private savedCalls = 0;
  private savedAt = now();

  constructor(functions: number, file: string) {
    this.probes = Array.from({ length: functions }, () => new Probe());
    this.file = file;
  }

  /** Wraps the last argument of a call, after which nothing runs but the callee. */
  at<Value>(site: number, value: Value): Value {
    this.site = site;
    return value;
  }

  enter(index: number, inputsOf?: () => unknown[]): void {
    const { site } = this;
    this.site = NO_SITE;
    if (++this.calls % CALLS_BETWEEN_LOOKS === 0 && now() - this.savedAt > SNAPSHOT_MILLISECONDS) this.save(false);
    this.probes[index]!.enter(readInputs(inputsOf), site);
  }

  save(final: boolean): void {
    if (!final && this.calls === this.savedCalls) return;
    try {
      const result: Result = { tallies: this.probes.map(({ tally }) => tally), final, bypassed: this.bypassed };
      writeFileSync(`${this.file}.new`, JSON.stringify(result));
      renameSync(`${this.file}.new`, this.file);
      this.savedCalls = this.calls;
      this.savedAt = now();
    } catch {
      // The stack or the disk is full. The program must not notice, and the command tells of a result that is not final.
    }
  }
}
