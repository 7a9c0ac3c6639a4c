/** How a call changes the distance between a number and the bound that it is tested against. */
import type { Node } from '@babel/types';
import { numberOf, splitOffset } from '../syntax/nodes.js';
import { onlyTrailOf } from '../syntax/trail.js';
import { unalias } from '../syntax/variables.js';
import { divisionOf, floorsOf } from './numbers.js';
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

/** What a handover gives, as a term of the caller. A division counts as a step down where it is sure to be one. */
function givenTerm(value: Node, site: CallSite): Term | undefined {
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
  for (const { to, value, through } of site.handovers) {
    const term = through ? undefined : givenTerm(value, site);
    if (!term) continue;
    for (const suffix of term.offset === 0 ? suffixes : ['']) given.set(to + suffix, { ...term, id: term.id + suffix });
  }
  const bounds = boundsAt(site);
  const arcs: Arc[] = [];
  for (const [high, above] of given) {
    for (const [low, below] of given) {
      // By how much a division lowers its dividend is not known, so it never makes up for a bound that falls too.
      const isSure = above.offset !== -Infinity || below.offset >= 0;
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
