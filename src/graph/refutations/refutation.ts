import type { Edge } from '../cycles/edges.js';
import type { Account, Link } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import type { Evidence } from '../guesses/guess.js';

/** An edge that could be on a cycle, with what the solver knows of it. */
export interface Claim {
  edge: Edge;
  /** Missing for a guess that no value showed. */
  link: Link | undefined;
  /** The caller's. */
  account: Account;
}

/** True where the code speaks against the call. */
export type Refutation = (claim: Claim, evidence: Evidence) => boolean;

export const REFUTED = 'refuted';

/** Gives why a call that values show is only a guess, as a clause, or `REFUTED`, or nothing. */
export type Doubt = (claim: Claim, evidence: Evidence) => string;

/** An index of the whole solution, made when it is first asked for. */
export function perFlow<T>(make: (flow: Flow) => T): (flow: Flow) => T {
  const made = new WeakMap<Flow, T>();
  return (flow) => made.get(flow) ?? made.set(flow, make(flow)).get(flow)!;
}
