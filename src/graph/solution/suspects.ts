/** Picks out the edges that could be on a cycle, and adds what the search for cycles needs to know of them. */
import type { Op } from '../../summary/ops.js';
import { onCycles } from '../components.js';
import type { Edge } from '../cycles/edges.js';
import type { Call } from '../flow/context.js';
import { isMethod } from '../flow/objects.js';
import type { Evidence } from '../guesses/guess.js';
import { isCalled } from '../linked.js';
import { isRefuted, weigh } from '../refutations/all-refutations.js';
import type { Claim } from '../refutations/refutation.js';
import { edgesByType, holdsForItsType } from './by-type.js';
import type { Candidates } from './candidates.js';
import { describeRole, roleOf } from './roles.js';
import type { Solution } from './solution.js';

function onlyOnCycles(claims: Claim[]): Claim[] {
  const cyclic = new Set(onCycles(claims.map(({ edge }) => edge)));
  return claims.filter(({ edge }) => cyclic.has(edge));
}

/** Those on a cycle that stand for a package which was not read are added to `unopened`. */
export function findSuspects(
  evidence: Evidence,
  { edges, links, onlyCallees }: Candidates,
  unopened: Call[],
): Pick<Solution, 'suspects' | 'nearCycles'> {
  const { flow } = evidence;
  const throughDoors = new Map<Edge, Call>();
  const nearCycles = new Set<Op>();
  const [standing, ofTypes]: [Claim[], Claim[]] = [[], []];
  for (let index = 0; index < edges.length; index++) {
    const [edge, link] = [edges[index]!, links[index]];
    const claim = { edge, link, account: flow.contexts.all[edge.from]!.account };
    const stands = !isRefuted(claim, evidence);
    // Another check may be sure of a value that is doubted here.
    if (link ? roleOf(link) !== 'calls' : stands) nearCycles.add(edge.op);
    if (link?.call.door?.isOpen === false && !edge.deferred) throughDoors.set(edge, link.call);
    if (stands) standing.push(claim);
    if (!stands || !link) continue;
    if (link.weak && !link.call.guess)
      edge.isOnlyMethod = isMethod(link.closure)
        ? onlyCallees.get(edge.op) === edge.callee
        : isCalled(edge.callee, edge.op.name);
    describeRole(edge, link, flow);
    if (!edge.deferred && holdsForItsType(link)) ofTypes.push(claim);
  }
  if (throughDoors.size > 0) {
    const immediate = standing.flatMap(({ edge }) => (edge.deferred ? [] : edge));
    for (const edge of onCycles([...new Set([...immediate, ...throughDoors.keys()])]))
      if (throughDoors.has(edge)) unopened.push(throughDoors.get(edge)!);
  }
  const merged = edgesByType(
    flow,
    ofTypes.map(({ edge }) => edge),
  );
  const cyclic = onlyOnCycles(standing.concat(ofTypes.map((claim, index) => ({ ...claim, edge: merged[index]! }))));
  return { suspects: weigh(cyclic, evidence), nearCycles };
}
