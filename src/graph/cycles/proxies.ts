import type { Machine } from '../flow/machine.js';
import { Kind } from '../flow/things.js';
import type { Edge } from './edges.js';
import { Origin, type Origins } from './origins.js';

/**
 * Code that makes proxies keeps them beside their targets, in the same properties and tables, and takes care which it
 * touches. Value flow cannot tell the two apart there, so a call through a proxy that was fetched is a guess.
 */
export function doubtFetchedProxies(machine: Machine, edges: Edge[], origins: Origins): void {
  for (const edge of edges) {
    const { link, caller, op, via } = edge;
    const isThroughProxy =
      via.startsWith('proxy trap') ||
      link?.inputs[0]?.values.some((value) => machine.thingOf(value).kind === Kind.Proxy);
    if (isThroughProxy && origins.of(caller, op.from) & Origin.Fetched)
      edge.guess ||= 'its object may be a proxy or the target of one';
  }
}
