/** Code that was not read is guessed to run what it is handed. It is handed many a function only to keep, or among data. */
import { UNREAD } from '../linked.js';
import { mentionsList } from '../text/iterating.js';
import { namesFunction } from '../text/plans.js';
import type { Refutation } from './refutation.js';

/** The function is neither written nor named at the call, and the callee's name does not say that it goes through a list. */
export const isOnlyPassedAlong: Refutation = ({ edge: { guess, via, op }, account, link }) =>
  guess.endsWith(UNREAD) &&
  !mentionsList(via) &&
  !op.args.some(
    (slot) => namesFunction(account.plan, slot) && link!.call.caller.valuesAt(slot).includes(link!.closure.value),
  );
