/** What values show a call to reach and a function to be reached by, in all contexts together. */
import { groupBy } from '../../model/group-by.js';
import type { Op } from '../../summary/ops.js';
import type { Account, Call, Link } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import type { LinkedFunction } from '../linked.js';
import { perFlow } from './refutation.js';

/** By callee, whether it surely comes there in some context. */
type Callees = Map<LinkedFunction, boolean>;

const NO_CALLEES: Callees = new Map();

const known = perFlow(() => new Map<Account, Map<Op, Callees>>());

function calleesIn({ contexts }: Account): Map<Op, Callees> {
  const byCall = new Map<Op, Callees>();
  for (const { links } of contexts) {
    for (const { call, closure, weak } of links) {
      if (call.depth > 0) continue;
      const callees = byCall.get(call.op) ?? byCall.set(call.op, new Map()).get(call.op)!;
      if (!callees.get(closure.fn)) callees.set(closure.fn, !weak);
    }
  }
  return byCall;
}

export function calleesAt(flow: Flow, caller: Account, op: Op): ReadonlyMap<LinkedFunction, boolean> {
  const byAccount = known(flow);
  if (!byAccount.has(caller)) byAccount.set(caller, calleesIn(caller));
  return byAccount.get(caller)!.get(op) ?? NO_CALLEES;
}

const linksByCallee = perFlow(({ contexts }) =>
  groupBy(
    contexts.all.flatMap(({ links }) => links),
    ({ closure }: Link) => closure.fn,
  ),
);

export const callsOf = (flow: Flow, fn: LinkedFunction): Call[] =>
  (linksByCallee(flow).get(fn) ?? []).map(({ call }) => call);
