/** The edges that no value showed. They are only added to the graph: nothing flows along them. */
import { Code, Flag, NONE, type Op } from '../../summary/ops.js';
import { type Instance, Precision } from '../flow/instances.js';
import { Strain } from '../flow/budget.js';
import type { Machine } from '../flow/machine.js';
import type { Routine } from '../units.js';
import { guessByName } from './by-name.js';
import type { Edge } from './edges.js';
import { mayRunArgument } from '../runs-argument.js';
import { handedTo } from './handed.js';

/** How many contexts of a caller and of a callee a guess by name connects. */
const CONTEXTS = 4;

function edgeAt(from: Instance, to: Instance, op: Op, guess: string, via: string = ''): Edge {
  const form = via ? 'callback' : op.code === Code.Load ? 'getter' : 'call';
  const deferred = (op.flags & Flag.Resumed) !== 0 && op.to === NONE;
  return {
    from: from.id,
    to: to.id,
    caller: from.routine,
    callee: to.routine,
    op,
    form,
    via,
    guess,
    deferred,
    link: undefined,
  };
}

export function guessedEdges(machine: Machine, contexts: Map<Routine, Instance[]>): Edge[] {
  const own = [...contexts.keys()].filter((routine) => routine.unit.isOwn);
  const firstOf = (routine: Routine): Instance[] => contexts.get(routine)?.slice(0, CONTEXTS) ?? [];
  const edges: Edge[] = [];
  const hand = (caller: Instance, op: Op, callees: Routine[], name: string): void => {
    const runs = (position: number): boolean => callees.some((callee) => mayRunArgument(callee, position));
    for (const handed of handedTo(machine, caller, op, runs)) {
      edges.push(edgeAt(caller, handed, op, `\`${name}\` seems to call the function that it is handed`, name));
    }
  };
  for (const { caller, op, callees, bearers } of guessByName(machine, own)) {
    const guess = `its receiver is unknown, and \`${op.name}\` was matched by name`;
    for (const from of firstOf(caller)) {
      for (const to of callees.flatMap(firstOf)) edges.push(edgeAt(from, to, op, guess));
      hand(from, op, bearers, op.name);
    }
  }
  for (const caller of machine.instances) {
    if (!caller.routine.unit.isOwn) continue;
    for (const { call, target } of caller.links) {
      if (
        target &&
        (target.precision === Precision.Merged || machine.strain >= Strain.High) &&
        call.depth === 0 &&
        !call.deferred
      )
        hand(caller, call.op, [target.routine], target.routine.name);
    }
  }
  return edges;
}
