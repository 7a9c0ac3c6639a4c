/**
 * A dispatcher runs what its table has under a name. Where the solver lost the names it reaches every entry, and any
 * command that runs another would seem to run itself. So each name that is asked for gets a copy of the dispatcher and of
 * the wrappers before it, which is guessed to reach only the entries that may have that name.
 */
import { type Op, type Slot, WILDCARD } from '../../summary/ops.js';
import type { Edge } from '../cycles/edges.js';
import type { Flow } from '../flow/flow.js';
import { type BlindLookup, namesAt } from './lookups.js';
import { handsArguments, NameWays, staysInside, type Stop } from './name-ways.js';
import type { Claim } from './refutation.js';
import { bears, listensToOthers, mayBear, useOf } from './spellings.js';

class Dispatchers {
  /** The edges of the copies, each with the claim that it was made from. */
  readonly added: [Edge, Claim][] = [];
  private readonly copies = new Map<string, number>();

  constructor(
    private readonly flow: Flow,
    private readonly ways: NameWays,
    private nodes: number,
  ) {}

  /** Marks the edge to an entry by how well that fits the names. False if it cannot be meant. */
  private fit(edge: Edge, lookup: BlindLookup, names: string[], asking: Op): boolean {
    const { flow } = this;
    if (names.length === 0) {
      edge.guess ||= 'a limit kept the name of the entry from arriving';
      // Another entry is the way out, though no test is written.
      edge.dependsOnObject = true;
      return true;
    }
    // No entry is ever found under a key that was computed, so there the callee's name has to do.
    if (lookup.isComputed && names.some((name) => bears(flow, edge.callee, name))) return true;
    if (lookup.isListed && listensToOthers(flow, edge.callee, names)) return false;
    if (!names.some((name) => mayBear(flow, edge.callee, name, asking))) edge.soughtNames = names;
    if (edge.soughtNames || !lookup.hasEntry)
      edge.guess ||= `it is not known what is kept under \`${names.join('` or `')}\``;
    return true;
  }

  private copy(stops: Stop[], names: string[], asking: Op): number {
    const nodesOf = ({ node, onward }: Stop): number[] => [...new Set([node, ...onward.map(({ edge }) => edge.from)])];
    const renamed = new Map(stops.map((stop) => [stop, new Map(nodesOf(stop).map((node) => [node, this.nodes++]))]));
    for (const [stop, here] of renamed) {
      for (const claim of stop.onward) {
        const { from, to } = claim.edge;
        const there = staysInside(claim.edge) ? here : renamed.get(stop.next.get(claim)!);
        const edge: Edge = { ...claim.edge, from: here.get(from)!, to: there?.get(to) ?? to };
        const lookup = this.ways.lookupBy(stop, claim);
        const isComputed = stop.isComputed || lookup?.isComputed === true;
        if (!lookup || this.fit(edge, { ...lookup, isComputed }, names, asking)) this.added.push([edge, claim]);
      }
    }
    return renamed.get(stops[0]!)!.get(stops[0]!.node)!;
  }

  /** The names that the call gives in this argument. None, if one is in a message that a summary context does not take. */
  private namesIn(claim: Claim, slot: Slot): string[] | undefined {
    const [{ link }, { caller }, { network }] = [claim, this.ways.siteOf(claim), this.flow];
    const names = namesAt(this.flow, caller, slot);
    if (names.length > 0) return names.some((name) => name.includes(WILDCARD)) ? undefined : names;
    return link?.isSummarised && caller.valuesAt(slot).some((value) => network.carriesText(value)) ? [] : undefined;
  }

  /** Where the call leads, with the name that it gives. */
  targetOf(claim: Claim): number {
    const { op, to } = claim.edge;
    for (const [position, slot] of handsArguments(claim.edge) ? op.args.entries() : []) {
      const names = this.namesIn(claim, slot);
      const stops = names ? this.ways.from(to, position) : [];
      if (stops.length === 0) continue;
      const key = `${to} ${position} ${useOf(op)} ${names!.join(' ')}`;
      if (!this.copies.has(key)) this.copies.set(key, this.copy(stops, names!, op));
      return this.copies.get(key)!;
    }
    return to;
  }
}

/** Takes the edges that are on a cycle. */
export function separateNames(flow: Flow, claims: Claim[]): Claim[] {
  const ways = new NameWays(flow, claims);
  if (ways.lookups.size === 0) return claims;
  const nodes = claims.reduce((count, { edge }) => Math.max(count, edge.from + 1), flow.contexts.all.length);
  const dispatchers = new Dispatchers(flow, ways, nodes);
  const redirected = claims.map((claim): Claim => {
    const edge = { ...claim.edge, to: dispatchers.targetOf(claim) };
    // A table may be asked for any of its entries, but an event is not meant for the listeners of all the others.
    // A key that was computed may be the kind of a node, and no event.
    const lookup = ways.lookups.get(claim);
    if (lookup?.isListed && !lookup.hasEntry && !lookup.isComputed) edge.guess ||= 'the name of the event is not known';
    return { ...claim, edge };
  });
  // A copy may ask for other names in its turn, which adds to the list.
  for (const [edge, claim] of dispatchers.added) if (edge.to < nodes) edge.to = dispatchers.targetOf(claim);
  return redirected.concat(dispatchers.added.map(([edge, claim]) => ({ ...claim, edge })));
}
