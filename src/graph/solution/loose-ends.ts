/** The links that are not all that they seem, found in one pass. */
import type { Op } from '../../summary/ops.js';
import type { Call, Context, Link } from '../flow/context.js';

export interface LooseEnds {
  /** Those that a limit left with no context, or with one that knows less than the call does. */
  limited: Link[];
  /** The places in the user's code that lead into a package of which too much had been run. */
  unsettled: Set<Op>;
  /** The places that were guessed to run a function until their package was read. */
  standIns: Set<Op>;
}

/** The nearest call in the user's code on whose behalf the call is made. */
export function ownCallBehind(start: Call): Call | undefined {
  let call: Call | undefined = start;
  while (call && !call.caller.fn.module.isOwn) call = call.caller.creator;
  return call;
}

export function findLooseEnds(contexts: readonly Context[]): LooseEnds {
  const ends: LooseEnds = { limited: [], unsettled: new Set(), standIns: new Set() };
  for (const { links } of contexts) {
    for (let i = 0; i < links.length; i++) {
      const link = links[i]!;
      if (!link.target || (link.isSummarised && !link.weak)) ends.limited.push(link);
      if (link.call.door?.isOpen) ends.standIns.add(link.call.op);
      const own = link.isRefused ? ownCallBehind(link.call) : undefined;
      if (own) ends.unsettled.add(own.op);
    }
  }
  return ends;
}
