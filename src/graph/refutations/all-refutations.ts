/** The list of reasons to drop an edge. Most guesses that close a cycle in an application are false, and so are some values. */
import { groupBy } from '../../model/group-by.js';
import type { Op } from '../../summary/ops.js';
import { callsPredecessor } from '../cycles/chains.js';
import { type Edge, isMethodCall } from '../cycles/edges.js';
import { type Evidence, matchedByName } from '../guesses/guess.js';
import type { LinkedFunction } from '../linked.js';
import { readOf } from '../text/receivers.js';
import { contradictsAnnotation } from './annotated.js';
import { runsOnAnotherThis } from './assumed-this.js';
import { separateNames } from './dispatchers.js';
import { holdsAnotherType, isFacade, wrapsItself } from './facades.js';
import { reachesExcludedClass } from './failed-tests.js';
import { isHiddenByBinding, isHiddenByWrapper } from './hidden-methods.js';
import { reachesItsHolder } from './injected.js';
import { callsAnothersReplacement } from './merged.js';
import {
  isAnothersHandler,
  isHook,
  isOfComponent,
  isOnAnotherClass,
  isStranger,
  misfitsArguments,
  misfitsReceiver,
  runsItsListeners,
  wouldThrow,
} from './named-methods.js';
import { picksTheSameAgain } from './no-progress.js';
import { callsItselfAsSuper, callsOlderSelf, callsSnapshot, callsWhatItsMakerSaved } from './older.js';
import { choosesItself, hasConstantKey } from './own-key.js';
import { isDoubtfulProxyCall } from './proxies.js';
import { hasRedefinedItself } from './redefined.js';
import { type Claim, type Doubt, perFlow, type Refutation, REFUTED } from './refutation.js';
import { constructsHelper, isFromRegistry } from './registries.js';
import { nestsOnlyByType } from './supertypes.js';
import { isOnlyPassedAlong, isRunLater } from './unread.js';
import { callsComponent, callsListener, hasAnotherName, isFromAnywhere, isInsidePackage } from './weak-calls.js';
import { isAnotherFunction, isChosenElsewhere, isHandedOn } from './weak-methods.js';

const OF_ANY_CALL: Refutation[] = [
  ({ edge }) => callsPredecessor(edge),
  callsItselfAsSuper,
  callsWhatItsMakerSaved,
  callsSnapshot,
  hasRedefinedItself,
  isHiddenByWrapper,
  isHiddenByBinding,
  holdsAnotherType,
  runsOnAnotherThis,
  reachesItsHolder,
  contradictsAnnotation,
  reachesExcludedClass,
  isFromRegistry,
  constructsHelper,
  choosesItself,
  isDoubtfulProxyCall,
  isInsidePackage,
  isOnlyPassedAlong,
  isRunLater,
];

/** No value showed the method. */
const OF_GUESSED_METHODS: Refutation[] = [
  misfitsArguments,
  wouldThrow,
  isStranger,
  isAnothersHandler,
  isHook,
  isOfComponent,
  misfitsReceiver,
  picksTheSameAgain,
  runsItsListeners,
];

/** The callee came through an unknown key or a shared context. */
const OF_WEAK_VALUES: Refutation[] = [
  callsComponent,
  hasAnotherName,
  callsOlderSelf,
  callsListener,
  isFromAnywhere,
  hasConstantKey,
  isOnAnotherClass,
  isChosenElsewhere,
  isAnotherFunction,
  isHandedOn,
  wouldThrow,
  isStranger,
  picksTheSameAgain,
];

/** Values show the call, but only as they were merged or as their type allows. */
const DOUBTS: Doubt[] = [nestsOnlyByType, callsAnothersReplacement, isFacade, wrapsItself];

/** The guess as one about a method call. In `options.init.call(this)`, it is the read that names the method. */
function asMethodCall(claim: Claim): Claim | undefined {
  const { edge } = claim;
  if (isMethodCall(edge)) return claim;
  const read = readOf(edge.caller, edge.op.from);
  return read && edge.guess === matchedByName(read.name) ? { ...claim, edge: { ...edge, op: read } } : undefined;
}

/** By call and callee. A guess is made for many pairs of contexts, and what speaks against it is the same for all. */
const verdictsOnGuesses = perFlow(() => new Map<Op, Map<LinkedFunction, { guess: string; isRefuted: boolean }>>());

/** Asked only of the edges that could be on a cycle. */
export function isRefuted(claim: Claim, evidence: Evidence): boolean {
  const appliesTo = (subject: Claim, list: Refutation[]): boolean => list.some((each) => each(subject, evidence));
  if (appliesTo(claim, OF_ANY_CALL)) return true;
  if (claim.link) return claim.link.weak && appliesTo(claim, OF_WEAK_VALUES);
  const { op, callee, guess } = claim.edge;
  const verdicts = verdictsOnGuesses(evidence.flow);
  const here = verdicts.get(op) ?? verdicts.set(op, new Map()).get(op)!;
  const known = here.get(callee);
  if (known?.guess === guess) return known.isRefuted;
  const methodCall = asMethodCall(claim);
  here.set(callee, { guess, isRefuted: methodCall !== undefined && appliesTo(methodCall, OF_GUESSED_METHODS) });
  return here.get(callee)!.isRefuted;
}

function survivesDoubts(claim: Claim, evidence: Evidence): boolean {
  for (const doubtOf of DOUBTS) {
    const doubt = doubtOf(claim, evidence);
    if (doubt === REFUTED) return false;
    claim.edge.guess ||= doubt;
  }
  return true;
}

/** A closer look at the few edges that are on a cycle. Some become guesses, and some are dropped. */
export function weigh(cyclic: Claim[], evidence: Evidence): Edge[] {
  const refuted = new Set(cyclic.filter((claim) => !survivesDoubts(claim, evidence)));
  // A guess does not bring back what was dropped at the same place.
  const dropped = groupBy(refuted, ({ edge }) => edge.op);
  const isBack = ({ edge, link }: Claim): boolean =>
    !link && (dropped.get(edge.op) ?? []).some((claim) => claim.edge.callee === edge.callee);
  const survivors = cyclic.filter((claim) => !refuted.has(claim) && !isBack(claim));
  return separateNames(evidence.flow, survivors).flatMap((claim) =>
    isInsidePackage(claim, evidence) ? [] : claim.edge,
  );
}
