import type { File } from '@babel/types';
import type { Place } from '../model/report.js';
import { Draft } from './draft.js';
import { callsIn, type CallPath } from './paths.js';
import { refusalOf, type Remark } from './result.js';

/** One script while it is fixed: its calls, the edits so far, and what to tell the user. */
export class Fixing {
  readonly draft: Draft;
  readonly calls: CallPath[];
  readonly applied: Remark[] = [];
  readonly skipped: Remark[] = [];
  private readonly offsetOf: (place: Place) => number;

  constructor(code: string, ast: File, offsetOf: (place: Place) => number) {
    this.calls = callsIn(ast);
    this.draft = new Draft(code, ast);
    this.offsetOf = offsetOf;
  }

  /** A report points at a whole call, or at the name in its callee. */
  callAt(place: Place): CallPath | undefined {
    const start = this.offsetOf(place);
    const end = start + (place.length ?? 0);
    const whole = this.calls.find(({ node }) => node.start === start && node.end === end);
    return whole ?? this.calls.findLast(({ node }) => node.start! <= start && end <= node.callee.end!);
  }

  /** `change` throws a `Refusal` before it edits anything, or not at all. */
  attempt(place: Place, subject: string, outcome: string, change: () => void): void {
    const reason = refusalOf(change);
    if (reason) this.skipped.push({ place, message: `${subject} is left alone: ${reason}` });
    else this.applied.push({ place, message: `${subject} ${outcome}` });
  }
}
