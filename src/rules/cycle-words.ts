/** What is said of a cycle, and the way out that fits its shape. */
import { Code, RETURN } from '../summary/ops.js';
import type { JudgedCycle } from './cycles.js';

const MOST_NAMED = 3;

function listOf(items: string[]): string {
  const shown = items.slice(0, items.length > MOST_NAMED ? MOST_NAMED - 1 : MOST_NAMED);
  if (items.length > shown.length) shown.push(`${items.length - shown.length} more`);
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown[0]!;
}

/** A callback that goes by the name of the function round it is no other function to the reader. */
function othersOnPath({ members, first, path, witness }: JudgedCycle): string[] {
  const { name } = members.get(first)!;
  const others = path.flatMap((step, index) => {
    if (step.passThrough) return [];
    if (step.caller !== name) return `\`${step.caller}\``;
    const { caller } = witness[index]!;
    return caller === first || caller.summary.anonymous || first.summary.anonymous ? [] : `another \`${name}\``;
  });
  return [...new Set(others)];
}

export function describeCycle(judged: JudgedCycle): string {
  const { kind, members, first, path, judgement } = judged;
  const { name } = members.get(first)!;
  const others = othersOnPath(judged);
  const through = others.length > 0 ? ` through ${listOf(others)}` : '';
  if (kind === 'recursion') return `\`${name}\` calls itself${through}. ${judgement.explanation}`;
  if (kind === 'deferred-recursion') {
    return `\`${name}\` schedules itself${through}, so the stack does not grow. ${judgement.explanation}`;
  }
  const { caller, callee, guess } = path.find((step) => step.guess)!;
  return `\`${name}\` may call itself${through}. The call from \`${caller}\` to \`${callee}\` is a guess: ${guess}. ${judgement.explanation}`;
}

function wayOut({ kind, witness, cycle, judgement }: JudgedCycle): string | undefined {
  const [{ op, form, caller }] = witness as [(typeof witness)[number]];
  if (kind === 'deferred-recursion') return 'write it as a loop, with `await` where it waits';
  if (witness.length === 1 && (form === 'getter' || form === 'setter') && judgement.verdict === 'never') {
    return 'keep the value under another name, such as a private field';
  }
  if (judgement.verdict === 'never')
    return 'add a case that returns without the call, or check that the name means what you think';
  if (kind === 'possible-recursion' && !witness.find((edge) => edge.guess)!.link) {
    return 'if the receiver is of another class, a TypeScript annotation on it settles that';
  }
  if (witness.some((edge) => edge.form === 'jsx'))
    return 'flatten the tree first, with `walk` from unplugin-no-recursion/schemes, and render the list';
  const { async, generator } = caller.summary;
  if (cycle.calls.length === 1 && op.to === RETURN && op.code !== Code.New && form === 'call' && !async && !generator) {
    return 'this is a tail call: `no-recursion --fix` turns it into a loop';
  }
  if (async) return 'use a loop with a queue, or the async fold from unplugin-no-recursion/schemes';
  return judgement.explanation.includes('part of')
    ? 'use a loop with a stack, or `fold` or `walk` from unplugin-no-recursion/schemes'
    : 'use a loop with a stack, or the generator-driven runner from unplugin-no-recursion/schemes';
}

export function helpFor(judged: JudgedCycle, definitions: number): string[] {
  const { kind, first, witness } = judged;
  const where = definitions === 1 ? '' : definitions === 2 ? ' on both functions' : ` on all ${definitions} functions`;
  const canGuard =
    kind === 'recursion' &&
    !first.summary.async &&
    !first.summary.generator &&
    witness.every((edge) => edge.form !== 'jsx');
  return [
    wayOut(judged) ?? [],
    canGuard ? 'where input sets the depth, `@recursion max-depth=N` allows it and bounds it' : [],
    `if the recursion is meant, allow it${where}:`,
  ].flat();
}
