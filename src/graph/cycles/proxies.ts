import type { Machine } from '../flow/machine.js';
import { Kind } from '../flow/things.js';
import type { Edge } from './edges.js';
import { Origin, type Origins } from './origins.js';

/**
 * Code that makes proxies keeps them beside their targets, in the same properties and tables, and takes care which it
 * touches. Value flow cannot tell the two apart there, so a call through a proxy counts only where it is sure.
 */
export function isDoubtfulProxyCall(
  machine: Machine,
  { link, caller, op, via, guess }: Edge,
  origins: Origins,
): boolean {
  const isThroughProxy =
    via.startsWith('proxy trap') ||
    machine.valuesOf(link?.inputs[0]).some((value) => machine.kindOf(value) === Kind.Proxy);
  return isThroughProxy && (guess !== '' || (origins.of(caller, op.from) & Origin.Fetched) !== 0);
}
