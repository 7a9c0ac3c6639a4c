/** Mends the `redundant-call` findings of one script. */
import type { NodePath } from '@babel/traverse';
import type { Finding } from '../../model/report.js';
import { contains } from '../draft.js';
import type { Fixing } from '../fixing.js';
import { Refusal } from '../result.js';
import { reuseResult } from './reuse.js';
import { spanOf } from '../../summary/tree.js';

/** The analysis suggests a rewrite only where it has shown that the first result can stand for the repeat. */
function earlierCall(fixing: Fixing, finding: Finding): NodePath {
  const note = finding.notes?.[0];
  const [earlier, repeat] = [note && fixing.expressionAt(note), fixing.expressionAt(finding)];
  if (!earlier || !repeat || !finding.suggestion) {
    throw new Refusal('no earlier result can simply stand for it');
  }
  return earlier;
}

export function reuseRepeats(fixing: Fixing, findings: Finding[]): void {
  const firsts = new Map<NodePath, NodePath>();
  const repeatsOf = new Map<NodePath, NodePath[]>();
  const flagged = findings.flatMap((finding) => fixing.expressionAt(finding) ?? []);
  const isInRepeat = (call: NodePath): boolean =>
    flagged.some((other) => other !== call && contains(spanOf(other.node), spanOf(call.node)));

  for (const finding of findings.toSorted((a, b) => a.line - b.line || a.column - b.column)) {
    fixing.attempt(finding, 'the repeated call', 'now reuses the first result', () => {
      const earlier = earlierCall(fixing, finding);
      const first = firsts.get(earlier) ?? earlier;
      const repeat = fixing.expressionAt(finding)!;
      if (isInRepeat(first) || isInRepeat(repeat)) throw new Refusal('it is part of another repeated call');
      firsts.set(repeat, first);
      repeatsOf.set(first, [...(repeatsOf.get(first) ?? []), repeat]);
    });
  }
  for (const [first, repeats] of [...repeatsOf].toSorted(([a], [b]) => b.node.end! - a.node.end!)) {
    reuseResult(fixing.draft, first, repeats);
  }
}
