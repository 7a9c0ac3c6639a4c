/** Picks out the edges that could be on a cycle, and adds what the search for cycles needs to know of them. */
import { THIS } from '../../summary/ops.js';
import { cyclesAmong } from '../components.js';
import type { Edge } from '../cycles/edges.js';
import type { Call, Link } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { isMethod } from '../flow/objects.js';
import { Kind } from '../flow/values.js';
import type { Misfits } from '../guesses/misfits.js';
import { Origin, Origins } from '../text/origins.js';
import { edgesByType, holdsForItsType } from './by-type.js';
import type { Candidates } from './candidates.js';
import { describeRole } from './roles.js';

/**
 * Code that makes proxies keeps them beside their targets, in the same properties and tables, and takes care which it
 * touches. Value flow cannot tell the two apart there, so a call through a proxy counts only where it is sure.
 */
function isDoubtfulProxyCall(
  { objects, network }: Flow,
  { caller, op, via, guess }: Edge,
  { receiver }: Link,
  origins: Origins,
): boolean {
  const isThroughProxy =
    via.startsWith('proxy trap') || network.valuesOf(receiver).some((value) => objects.kindOf(value) === Kind.Proxy);
  return isThroughProxy && (guess !== '' || (origins.of(caller, op.from) & Origin.Fetched) !== 0);
}

/** An emitter that stands for many has the listeners of them all, and few of those are its own. */
function isAnothersListener({ objects }: Flow, { weak, call: { caller, op } }: Link, origins: Origins): boolean {
  if (!weak || !(origins.of(caller.fn, op.from) & Origin.Listener)) return false;
  let method = caller;
  while (method.valuesAt(THIS).length === 0 && method.environment) method = method.environment;
  return method.creator === undefined && method.valuesAt(THIS).some((value) => objects.of(value).isShared);
}

/** Those on a cycle that stand for a package which was not read are added to `unopened`. */
export function findSuspects(
  flow: Flow,
  { edges, links, onlyCallees }: Candidates,
  misfits: Misfits,
  unopened: Call[],
): Edge[] {
  const origins = new Origins();
  const throughDoors = new Map<Edge, Call>();
  const [suspects, ofTypes]: [Edge[], Edge[]] = [[], []];
  for (let index = 0; index < edges.length; index++) {
    const [edge, link] = [edges[index]!, links[index]];
    if (link && (isDoubtfulProxyCall(flow, edge, link, origins) || isAnothersListener(flow, link, origins))) continue;
    if (misfits.has(edge, link)) continue;
    suspects.push(edge);
    if (link?.call.door && !edge.deferred) throughDoors.set(edge, link.call);
    if (link?.weak && !link.call.guess && isMethod(link.closure))
      edge.isOnlyMethod = onlyCallees.get(edge.op) === edge.callee;
    if (link) describeRole(edge, link, flow, origins);
    if (link && !edge.deferred && holdsForItsType(link, origins)) ofTypes.push(edge);
  }
  for (const edge of throughDoors.size > 0 ? cyclesAmong(suspects.filter(({ deferred }) => !deferred)).flat() : []) {
    if (throughDoors.has(edge)) unopened.push(throughDoors.get(edge)!);
  }
  return suspects.concat(edgesByType(flow, ofTypes));
}
