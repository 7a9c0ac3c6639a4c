/** The list of reasons to drop an edge. Most guesses that close a cycle in an application are false, and so are some values. */
import { callsPredecessor } from '../cycles/chains.js';
import { isMethodCall } from '../cycles/edges.js';
import type { Evidence } from '../guesses/guess.js';
import { reachesCousin } from './annotated.js';
import { reachesItsHolder } from './injected.js';
import { isAnothersHandler, isStranger, misfitsArguments, misfitsReceiver } from './named-methods.js';
import { isDoubtfulProxyCall } from './proxies.js';
import type { Claim, Refutation } from './refutation.js';
import { callsComponent, callsListener, callsOlderSelf, hasAnotherName, isInsidePackage } from './weak-calls.js';
import { isAnotherFunction, isChosenElsewhere, isHandedOn } from './weak-methods.js';

const OF_ANY_CALL: Refutation[] = [
  ({ edge }) => callsPredecessor(edge),
  reachesItsHolder,
  reachesCousin,
  isDoubtfulProxyCall,
  isInsidePackage,
];

/** No value showed the method. */
const OF_GUESSED_METHODS: Refutation[] = [misfitsArguments, isStranger, isAnothersHandler, misfitsReceiver];

/** The callee came through an unknown key or a shared context. */
const OF_WEAK_VALUES: Refutation[] = [
  callsComponent,
  hasAnotherName,
  callsOlderSelf,
  callsListener,
  isChosenElsewhere,
  isAnotherFunction,
  isHandedOn,
];

/** Asked only of the edges that could be on a cycle. */
export function isRefuted(claim: Claim, evidence: Evidence): boolean {
  const applies = (refutation: Refutation): boolean => refutation(claim, evidence);
  if (OF_ANY_CALL.some(applies)) return true;
  if (claim.link) return claim.link.weak && OF_WEAK_VALUES.some(applies);
  return isMethodCall(claim.edge) && OF_GUESSED_METHODS.some(applies);
}
