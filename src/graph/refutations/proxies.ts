/**
 * Code that makes proxies keeps them beside their targets, in the same properties and tables, and takes care which it
 * touches. Value flow cannot tell the two apart there, so a call through a proxy counts only where it is sure.
 */
import { Kind } from '../flow/values.js';
import { Origin, originOf } from '../text/origins.js';
import type { Refutation } from './refutation.js';

export const isDoubtfulProxyCall: Refutation = ({ edge: { caller, op, via, guess }, link }, { flow }) => {
  if (!link) return false;
  const isThroughProxy =
    via.startsWith('proxy trap') ||
    flow.network.valuesOf(link.receiver).some((value) => flow.objects.kindOf(value) === Kind.Proxy);
  return isThroughProxy && (guess !== '' || (originOf(caller, op.from) & Origin.Fetched) !== 0);
};
