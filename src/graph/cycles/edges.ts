import type { ResolvedCall } from '../../model/program.js';
import type { Op } from '../../summary/ops.js';
import type { Instance, Link } from '../flow/instances.js';
import { type Machine, Reached } from '../flow/machine.js';
import type { Routine } from '../units.js';
import type { Arc } from './components.js';

/** A call between two contexts, whose numbers are `from` and `to`. */
export interface Edge extends Arc {
  caller: Routine;
  callee: Routine;
  op: Op;
  form: ResolvedCall['form'];
  via: string;
  /** Why it is a guess, or empty. */
  guess: string;
  deferred: boolean;
  /** Undefined for a method that was matched by name. */
  link: Link | undefined;
}

const MERGED = 'its callee was found through an unknown key, or among callers that were too many to keep apart';

export function edgeOf(link: Link): Edge {
  const { call, target } = link;
  return {
    from: call.caller.id,
    to: target!.id,
    caller: call.caller.routine,
    callee: target!.routine,
    op: call.op,
    form: call.form,
    via: call.via,
    guess: call.guess || (link.weak ? MERGED : ''),
    deferred: call.deferred,
    link,
  };
}

/** Leaves out what was put down to a built-in by its name, where the method then turned out to be the program's own. */
export function linksOf(machine: Machine, instance: Instance): Link[] {
  return instance.links.filter(
    ({ call, target }) => target && (!call.byName || ((machine.reached.get(call.op) ?? 0) & 3) !== Reached.Function),
  );
}
