/** Mends the `redundant-call` findings of one script. */
import type { Finding } from '../../model/report.js';
import { contains, spanOf } from '../draft.js';
import type { Fixing } from '../fixing.js';
import type { CallPath } from '../paths.js';
import { Refusal } from '../result.js';
import { checkReusable, reuseResult } from './reuse.js';

function earlierCall(fixing: Fixing, finding: Finding): CallPath {
  const note = finding.notes?.[0];
  const [earlier, repeat] = [note && fixing.callAt(note), fixing.callAt(finding)];
  if (!earlier || !repeat || !finding.suggestion) {
    throw new Refusal('it repeats no call of the same function body; memoise the function');
  }
  return earlier;
}

export function reuseRepeats(fixing: Fixing, findings: Finding[]): void {
  const firsts = new Map<CallPath, CallPath>();
  const repeatsOf = new Map<CallPath, CallPath[]>();
  const flagged = findings.flatMap((finding) => fixing.callAt(finding) ?? []);
  const isInRepeat = (call: CallPath): boolean =>
    flagged.some((other) => other !== call && contains(spanOf(other.node), spanOf(call.node)));

  for (const finding of findings.toSorted((a, b) => a.line - b.line || a.column - b.column)) {
    fixing.attempt(finding, 'the repeated call', 'now reuses the first result', () => {
      const earlier = earlierCall(fixing, finding);
      const first = firsts.get(earlier) ?? earlier;
      const repeat = fixing.callAt(finding)!;
      if (isInRepeat(first) || isInRepeat(repeat)) throw new Refusal('it is part of another repeated call');
      checkReusable(first, repeat);
      firsts.set(repeat, first);
      repeatsOf.set(first, [...(repeatsOf.get(first) ?? []), repeat]);
    });
  }
  for (const [first, repeats] of [...repeatsOf].toSorted(([a], [b]) => b.node.end! - a.node.end!)) {
    reuseResult(fixing.draft, first, repeats);
  }
}
