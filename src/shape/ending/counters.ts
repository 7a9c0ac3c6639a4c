/** How a call changes the distance between a number and the bound that it is tested against. */
import type { Node } from '@babel/types';
import { numberOf, splitOffset } from '../syntax/nodes.js';
import { onlyTrailOf } from '../syntax/trail.js';
import { unalias } from '../syntax/variables.js';
import { divisionOf, endsOfMidpoint, floorsOf } from './numbers.js';
import type { CallSite } from './sites.js';
import { BOUNDED, STEPS, type Arc } from './size-change.js';

/** Stands for every constant, and for every value from outside that the cycle leaves alone. */
export const FIXED = 'fixed';
/** Joins the two terms of a distance in the name of its measure. */
export const ABOVE = ' > ';
/** Marks, among the names that an arc relies on, that one of them is declared outside the function. */
export const OUTER = '(outer)';

interface Term {
  /** `FIXED`, or a parameter's position or `this` and then properties: `1.length`. */
  id: string;
  offset: number;
  names: string[];
}

function termOf(written: Node, fn: Node): Term | undefined {
  const { term, offset } = splitOffset(unalias(written));
  if (numberOf(unalias(term)) !== undefined) return { id: FIXED, offset, names: [] };
  const trail = onlyTrailOf(term, fn);
  const steps = trail?.steps.filter(({ kind }) => kind !== 'default');
  if (!trail || !steps?.every(({ kind }) => kind === 'key')) return undefined;
  const names = steps.map(({ name }) => name!);
  if (typeof trail.root !== 'object') return { id: [trail.root, ...names].join('.'), offset, names };
  if (/^(Infinity|NaN|undefined)$/.test(trail.root.name) || /INFINITY|^MAX_VALUE$/.test(names.at(-1) ?? ''))
    return undefined;
  return { id: FIXED, offset, names: [OUTER, trail.root.name, ...names] };
}

/** A step to the middle of a range, as a step of one end toward the other. */
function bisectedTerm(value: Node, site: CallSite): Term | undefined {
  const { term: middle, offset } = splitOffset(unalias(value));
  const ends = endsOfMidpoint(middle)?.map((end) => termOf(end, site.fn));
  const isEnd = (term: Term | undefined): term is Term =>
    term?.offset === 0 && term.id !== FIXED && !!ends?.some((end) => end?.id === term.id && end.offset === 0);
  for (const order of ends ? site.facts.orders : []) {
    const [high, low] = [termOf(order.high, site.fn), termOf(order.low, site.fn)];
    if (!isEnd(high) || !isEnd(low) || high.id === low.id) continue;
    if (offset >= 1) return { ...low, offset: Infinity };
    if (offset <= -1 || (offset === 0 && order.strict)) return { ...high, offset: -Infinity };
  }
  return undefined;
}

/** What a handover gives, as a term of the caller. An infinite offset is a step whose size is not known. */
function givenTerm(value: Node, site: CallSite): Term | undefined {
  const bisected = bisectedTerm(value, site);
  if (bisected) return bisected;
  const division = divisionOf(value);
  const term = termOf(division?.dividend ?? value, site.fn);
  if (!term || term.id === FIXED) return undefined;
  if (!division) return term;
  const isDividend = (node: Node): boolean => {
    const tested = termOf(node, site.fn);
    return tested?.id === term.id && tested.offset === 0;
  };
  const falls = floorsOf(isDividend, site.facts).some(
    ({ value, strict }) => value > 0 || (value === 0 && strict && division.roundsDown),
  );
  return falls && term.offset === 0 ? { ...term, offset: -Infinity } : undefined;
}

export const movesNumber = ({ handovers }: CallSite): boolean =>
  handovers.some(({ value }) => splitOffset(unalias(value)).offset !== 0 || divisionOf(value));

/** Whether a number is stepped where the only test of it is for equality with a constant. */
export function stepsTowardEquality({ handovers, facts, fn }: CallSite): boolean {
  const stepped = handovers.map(({ value }) => termOf(value, fn)).filter((term) => term?.offset && term.id !== FIXED);
  const isStepped = (node: Node): boolean => stepped.some((term) => term!.id === termOf(node, fn)?.id);
  const isBounded = facts.orders.some(({ high, low }) => isStepped(high) || isStepped(low));
  return !isBounded && facts.differences.some(([node, other]) => numberOf(other) !== undefined && isStepped(node));
}

const boundsAt = ({ facts, fn }: CallSite): [Term, Term][] =>
  facts.orders.flatMap(({ high, low }) => {
    const [above, below] = [termOf(high, fn), termOf(low, fn)];
    return above && below ? [[above, below] as [Term, Term]] : [];
  });

/** The properties, such as `.length`, that tests read from a parameter, and so that follow it from call to call. */
export function suffixesTestedAt(sites: CallSite[]): Set<string> {
  const terms = sites.flatMap((site) => boundsAt(site).flat());
  return new Set(['', ...terms.map(({ id }) => id.replace(/^[^.]*/, ''))]);
}

export function counterArcs(site: CallSite, suffixes: ReadonlySet<string>): Arc[] {
  const given = new Map<string, Term>([[FIXED, { id: FIXED, offset: 0, names: [] }]]);
  for (const { to, value, through, isCopy } of site.handovers) {
    const term = through || isCopy ? undefined : givenTerm(value, site);
    if (!term) continue;
    for (const suffix of term.offset === 0 ? suffixes : ['']) given.set(to + suffix, { ...term, id: term.id + suffix });
  }
  const bounds = boundsAt(site);
  const arcs: Arc[] = [];
  for (const [high, above] of given) {
    for (const [low, below] of given) {
      // A step of unknown size never makes up for a bound that moves away.
      const isSure = Number.isFinite(above.offset - below.offset) || (above.offset <= 0 && below.offset >= 0);
      if (high === low || !isSure || !(above.offset <= below.offset)) continue;
      const bound = bounds.find(([first, second]) => first.id === above.id && second.id === below.id);
      arcs.push({
        from: above.id + ABOVE + below.id,
        to: high + ABOVE + low,
        marks: (above.offset < below.offset ? STEPS : 0) | (bound ? BOUNDED : 0),
        names: [above, below, ...(bound ?? [])].flatMap((term) => term.names),
      });
    }
  }
  return arcs;
}
