/** The way that an argument takes, from wrapper to wrapper, to where something is looked up by it. */
import { groupBy } from '../../model/group-by.js';
import type { Edge } from '../cycles/edges.js';
import type { Site } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { argumentMadeOf, type BlindLookup, blindLookupAt, eventLookupAt, type Name } from './lookups.js';
import type { Claim } from './refutation.js';

/** How many contexts one name is followed through. */
const STOPS = 8;

/** A context, and the parameter by which the name comes. */
export interface Stop extends Name {
  node: number;
  /** The edges that leave it, or the callbacks that are written in it. */
  onward: Claim[];
  /** Where those lead that hand the name on. */
  next: Map<Claim, Stop>;
}

/** A callback that is written in the dispatcher is a part of it. */
export const staysInside = ({ form, caller, callee }: Edge): boolean =>
  form === 'callback' && callee.parent === caller && callee.summary.anonymous;

export const handsArguments = ({ form }: Edge): boolean => form === 'call' || form === 'jsx';

export class NameWays {
  readonly lookups = new Map<Claim, BlindLookup>();
  private readonly leaving: Map<number, Claim[]>;
  private readonly ways = new Map<string, Stop[]>();

  constructor(
    private readonly flow: Flow,
    claims: readonly Claim[],
  ) {
    this.leaving = groupBy(claims, ({ edge }) => edge.from);
    for (const claim of claims) {
      const lookup = this.lookupAt(claim);
      if (lookup) this.lookups.set(claim, lookup);
    }
  }

  siteOf({ edge, link }: Claim): Site {
    return link?.call ?? { caller: this.flow.contexts.all[edge.from]!, op: edge.op };
  }

  private lookupAt(claim: Claim): BlindLookup | undefined {
    const [{ edge }, site] = [claim, this.siteOf(claim)];
    if (edge.op.name === 'emit' && edge.guess && !handsArguments(edge)) return eventLookupAt(site);
    return handsArguments(edge) || edge.form === 'indirect' ? blindLookupAt(this.flow, site) : undefined;
  }

  private stopAt(node: number, name: Name): Stop {
    const own = this.leaving.get(node) ?? [];
    const inner = new Set(own.flatMap(({ edge }) => (staysInside(edge) ? edge.to : [])));
    const onward = own.concat([...inner].flatMap((each) => this.leaving.get(each) ?? []));
    return { ...name, node, onward, next: new Map() };
  }

  lookupBy({ position }: Stop, claim: Claim): BlindLookup | undefined {
    const lookup = this.lookups.get(claim);
    return lookup?.position === position ? lookup : undefined;
  }

  private follow(first: Stop): Stop[] {
    const stops = [first];
    for (const stop of stops) {
      for (const claim of this.leaving.get(stop.node) ?? []) {
        const { to } = claim.edge;
        if (!handsArguments(claim.edge) || this.lookupBy(stop, claim)) continue;
        const name = argumentMadeOf(this.siteOf(claim), stop.position);
        if (!name) continue;
        const known = stops.find(({ node, position }) => node === to && position === name.position);
        if (!known && stops.length < STOPS)
          stops.push(this.stopAt(to, { ...name, isComputed: name.isComputed || stop.isComputed }));
        if (known || stops.at(-1)!.node === to) stop.next.set(claim, known ?? stops.at(-1)!);
      }
    }
    return stops.some((stop) => stop.onward.some((claim) => this.lookupBy(stop, claim))) ? stops : [];
  }

  /** Empty if nothing is looked up by that parameter. */
  from(node: number, position: number): Stop[] {
    const key = `${node} ${position}`;
    if (!this.ways.has(key)) this.ways.set(key, this.follow(this.stopAt(node, { position, isComputed: false })));
    return this.ways.get(key)!;
  }
}
