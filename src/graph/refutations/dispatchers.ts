/**
 * A dispatcher runs what its table has under a name. Where the solver lost the names it reaches every entry, and any
 * command that runs another would seem to run itself. So each name that is asked for gets a copy of the dispatcher, which
 * is guessed to reach only the entries whose module spells that name.
 */
import { groupBy } from '../../model/group-by.js';
import { type Op, WILDCARD } from '../../summary/ops.js';
import type { Edge } from '../cycles/edges.js';
import type { Flow } from '../flow/flow.js';
import { type BlindLookup, blindLookupAt, namesAt } from './lookups.js';
import { LostNames } from './lost-names.js';
import type { Claim } from './refutation.js';
import { bears, mayBear, useOf } from './spellings.js';

/** A callback that is written in the dispatcher is a part of it. */
const staysInside = ({ form, caller, callee }: Edge): boolean =>
  form === 'callback' && callee.parent === caller && callee.summary.anonymous;

class Dispatchers {
  readonly added: Claim[] = [];
  readonly lookups = new Map<Claim, BlindLookup>();
  readonly leaving: Map<number, Claim[]>;
  private readonly copies = new Map<string, number>();
  private nodes = 0;

  constructor(
    private readonly flow: Flow,
    claims: readonly Claim[],
  ) {
    this.leaving = groupBy(claims, ({ edge }) => edge.from);
    for (const claim of claims) {
      const { edge, link } = claim;
      this.nodes = Math.max(this.nodes, edge.from + 1, flow.contexts.all.length);
      if (edge.form !== 'call' && edge.form !== 'jsx' && edge.form !== 'indirect') continue;
      const lookup = blindLookupAt(flow, link?.call ?? { caller: flow.contexts.all[edge.from]!, op: edge.op });
      if (lookup) this.lookups.set(claim, lookup);
    }
  }

  readonly newNode = (): number => this.nodes++;

  /** The edges that leave the node, or the callbacks that are written in it. */
  private onwardFrom(node: number): Claim[] {
    const own = this.leaving.get(node) ?? [];
    const inner = new Set(own.flatMap(({ edge }) => (staysInside(edge) ? edge.to : [])));
    return own.concat([...inner].flatMap((each) => this.leaving.get(each) ?? []));
  }

  private copy(node: number, position: number, names: string[], asking: Op): number {
    const onward = this.onwardFrom(node);
    const renamed = new Map([node, ...onward.map(({ edge }) => edge.from)].map((from) => [from, this.newNode()]));
    for (const claim of onward) {
      const { edge } = claim;
      const to = staysInside(edge) ? (renamed.get(edge.to) ?? edge.to) : edge.to;
      const copy: Edge = { ...edge, from: renamed.get(edge.from)!, to };
      const lookup = this.lookups.get(claim);
      // No entry is ever found under a key that was computed, so there the callee's name has to do.
      const isFound = lookup?.isComputed && names.some((name) => bears(this.flow, edge.callee, name));
      if (lookup?.position === position && !isFound) {
        if (!names.some((name) => mayBear(this.flow, edge.callee, name, asking))) copy.soughtNames = names;
        if (copy.soughtNames || !lookup.hasEntry)
          copy.guess ||= `it is not known what is kept under \`${names.join('` or `')}\``;
      }
      this.added.push({ ...claim, edge: copy });
    }
    return renamed.get(node)!;
  }

  /** Where the call leads, with the name that it gives. */
  targetOf({ edge: { op, form, to }, link }: Claim): number {
    if (!link || form !== 'call' || op.args.length === 0) return to;
    const entry = this.onwardFrom(to).find((claim) => this.lookups.has(claim));
    const position = entry ? this.lookups.get(entry)!.position : op.args.length;
    const names = position < op.args.length ? namesAt(this.flow, link.call.caller, op.args[position]!) : [];
    if (names.length === 0 || names.some((name) => name.includes(WILDCARD))) return to;
    const key = `${to} ${useOf(op)} ${names.join(' ')}`;
    if (!this.copies.has(key)) this.copies.set(key, this.copy(to, position, names, op));
    return this.copies.get(key)!;
  }
}

/** Takes the edges that are on a cycle. */
export function separateNames(flow: Flow, claims: Claim[]): Claim[] {
  const dispatchers = new Dispatchers(flow, claims);
  if (dispatchers.lookups.size === 0) return claims;
  const lostNames = new LostNames(flow, dispatchers.leaving, dispatchers.lookups, dispatchers.newNode);
  const targets = claims.map((claim) => {
    const named = dispatchers.targetOf(claim);
    return named === claim.edge.to ? lostNames.targetOf(claim) : named;
  });
  const redirected = claims.map((claim, index): Claim => {
    const edge = { ...claim.edge, to: targets[index]! };
    // A table may be asked for any of its entries, but an event is not meant for the listeners of all the others.
    // A key that was computed may be the kind of a node, and no event.
    const lookup = dispatchers.lookups.get(claim);
    if (lookup?.isListed && !lookup.hasEntry && !lookup.isComputed) edge.guess ||= 'the name of the event is not known';
    return { ...claim, edge };
  });
  return redirected.concat(dispatchers.added, lostNames.added);
}
