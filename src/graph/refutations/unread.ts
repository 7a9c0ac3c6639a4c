/** Code that was not read is guessed to run what it is handed. It is handed many a function only to keep, or among data. */
import { Flag, isCall } from '../../summary/ops.js';
import type { Edge } from '../cycles/edges.js';
import { isCalled, UNREAD } from '../linked.js';
import { mentionsList } from '../text/iterating.js';
import { namesFunction } from '../text/plans.js';
import { calleeWord } from '../text/receivers.js';
import type { Refutation } from './refutation.js';

/** The function is neither written nor named at the call, and the callee's name does not say that it goes through a list. */
export const isOnlyPassedAlong: Refutation = ({ edge: { guess, via, op }, account, link }) =>
  guess.endsWith(UNREAD) &&
  !mentionsList(via) &&
  !op.args.some(
    (slot) => namesFunction(account.plan, slot) && link!.call.caller.valuesAt(slot).includes(link!.closure.value),
  );

/** `load() { watch(file, () => load()) }` would never end if the callback were run at once. */
function startsOver({ caller, callee, op }: Edge): boolean {
  if (callee.parent !== caller || callee.summary.declaredParams.length > 0 || op.flags & Flag.Conditional) return false;
  return callee.summary.ops.some(
    (call) =>
      isCall(call) &&
      call.args.length === 0 &&
      !(call.flags & Flag.Conditional) &&
      isCalled(caller, calleeWord(callee, call)),
  );
}

export const isRunLater: Refutation = ({ edge }) => edge.guess.endsWith(UNREAD) && startsOver(edge);
