/**
 * A call that runs a summary context hands over no string, so a lookup by that string would reach every entry, and a limit
 * would make an error. Such a call leads to a copy of its callee, and of the wrappers after it, in which that is a guess.
 */
import { type Slot, WILDCARD } from '../../summary/ops.js';
import type { Flow } from '../flow/flow.js';
import { argumentMadeOf, type BlindLookup, textsAt } from './lookups.js';
import type { Claim } from './refutation.js';

/** How many contexts one name is followed through. */
const STOPS = 16;

/** A context, and the parameter by which the name would have come. */
interface Stop {
  node: number;
  position: number;
}

const keyOf = ({ node, position }: Stop): string => `${node} ${position}`;

export class LostNames {
  readonly added: Claim[] = [];
  private readonly copies = new Map<string, number>();

  constructor(
    private readonly flow: Flow,
    private readonly leaving: ReadonlyMap<number, Claim[]>,
    private readonly lookups: ReadonlyMap<Claim, BlindLookup>,
    private readonly newNode: () => number,
  ) {}

  private isNameIn({ link }: Claim, slot: Slot): boolean {
    const { caller } = link!.call;
    const isWrittenOut = textsAt(this.flow, caller, slot).some((name) => !name.includes(WILDCARD));
    return isWrittenOut || caller.valuesAt(slot).some((value) => this.flow.network.carriesText(value));
  }

  /** Gives the node itself if nothing is looked up by that parameter. */
  private copy(first: Stop): number {
    const stops = [first];
    const renamed = new Map([[keyOf(first), this.newNode()]]);
    const copied: Claim[] = [];
    let isLookedUp = false;
    for (const stop of stops) {
      for (const claim of this.leaving.get(stop.node) ?? []) {
        const edge = { ...claim.edge, from: renamed.get(keyOf(stop))! };
        const isLookup = this.lookups.get(claim)?.position === stop.position;
        if (isLookup) {
          edge.guess ||= 'a limit kept the name of the entry from arriving';
          // Another entry is the way out, though no test is written.
          edge.dependsOnObject = isLookedUp = true;
        }
        const position = claim.link && !isLookup ? argumentMadeOf(claim.link.call, stop.position) : -1;
        const next = { node: edge.to, position };
        if (position >= 0 && stops.length < STOPS && !renamed.has(keyOf(next))) {
          renamed.set(keyOf(next), this.newNode());
          stops.push(next);
        }
        copied.push({ ...claim, edge: { ...edge, to: renamed.get(keyOf(next)) ?? edge.to } });
      }
    }
    if (!isLookedUp) return first.node;
    for (const claim of copied) this.added.push(claim);
    return renamed.get(keyOf(first))!;
  }

  targetOf(claim: Claim): number {
    const { op, form, to } = claim.edge;
    if (!claim.link?.isSummarised || (form !== 'call' && form !== 'jsx')) return to;
    for (const [position, slot] of op.args.entries()) {
      if (!this.isNameIn(claim, slot)) continue;
      const stop = { node: to, position };
      if (!this.copies.has(keyOf(stop))) this.copies.set(keyOf(stop), this.copy(stop));
      if (this.copies.get(keyOf(stop)) !== to) return this.copies.get(keyOf(stop))!;
    }
    return to;
  }
}
