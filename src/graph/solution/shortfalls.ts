/** The places in the user's code where a limit may have cost a finding. */
import { Code, type Op } from '../../summary/ops.js';
import { isBuiltinName } from '../builtins/paths.js';
import { Trait } from '../flow/cells.js';
import type { Call, Link } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { Reached } from '../flow/reached.js';
import { ownCallBehind } from './loose-ends.js';
import type { Shortfall } from './solution.js';

const MESSAGES = {
  summarised: 'This call leads to more cases than are kept apart, so a function that it hands over was not followed.',
  overflow: 'More objects or functions come here than are kept, so some of what this call may reach was not followed.',
  refused: 'A cycle may pass through the dependency that is called here, which is too large to be followed to the end.',
  tooDeep: 'A cycle may pass through the dependency that is called here, whose calls go deeper than they are followed.',
  unopened: 'A cycle may pass through the dependency that is called here, which was too far along it to be read.',
};

export function findShortfalls(
  { contexts, network }: Flow,
  limited: readonly Link[],
  suspected: ReadonlySet<Op>,
  unopened: readonly Call[],
): Shortfall[] {
  const found = new Map<Op, Shortfall>();
  const note = (start: Call, message: string): boolean => {
    const call = ownCallBehind(start);
    if (call) found.set(call.op, { fn: call.caller.fn, op: call.op, message });
    return call !== undefined;
  };
  /** A package that is too large, or too deep, is named once, at the first call that met the limit. */
  const [refused, tooDeep] = [new Set<string>(), new Set<string>()];
  const noteCutOff = ({ call, closure, isRefused }: Link): void => {
    const { package: name } = closure.fn.module;
    const named = isRefused ? refused : tooDeep;
    if (named.has(name) || !(isRefused || suspected.has(ownCallBehind(call)?.op ?? call.op))) return;
    if (note(call, isRefused ? MESSAGES.refused : MESSAGES.tooDeep)) named.add(name);
  };
  for (const link of limited) {
    if (!link.target) noteCutOff(link);
    else if (link.inputs.some((input, index) => index > 0 && network.is(input, Trait.HasFunction)))
      note(link.call, MESSAGES.summarised);
  }
  for (const account of contexts.accounts) {
    const { fn, reached } = account;
    if (!fn.module.isOwn || !reached.some((how) => how & Reached.Lost)) continue;
    for (const op of fn.summary.ops)
      if (
        account.reachedAt(op) & Reached.Lost &&
        !(op.code === Code.Invoke && isBuiltinName(op.name) && op.args.length === 0)
      )
        found.set(op, { fn, op, message: MESSAGES.overflow });
  }
  for (const call of unopened) note(call, MESSAGES.unopened);
  return [...found.values()];
}
