/**
 * A literal's function that nothing outside it calls is taken to run on that literal. A framework that is handed the literal
 * runs it on something else: in Ember's `actions: { close() { this.close() } }`, `this` is the component.
 */
import { Code, Flag, type Op, type Slot, THIS } from '../../summary/ops.js';
import type { LinkedFunction } from '../linked.js';
import { hasSpareArguments } from '../text/arguments.js';
import { calleeWord, writerOf } from '../text/receivers.js';
import { callsOf } from './callees.js';
import type { Refutation } from './refutation.js';

/** By wide convention, such a function makes the literal's functions the methods of one object. */
const MAKES_METHODS = /extend|create|mixin|assign|define|widget|class/i;

interface Placing {
  /** The properties of other literals that it is written under, from the inside out. */
  keys: string[];
  outermost: Op;
  /** The call that the outermost is handed to. */
  call: Op | undefined;
}

function placingOf(fn: LinkedFunction, literal: Op): Placing {
  const { ops, shared } = fn.summary;
  const keys: string[] = [];
  let outermost = literal;
  const slots = new Set<Slot>([literal.to]);
  for (const slot of slots) {
    for (const op of ops) {
      if (op.args.includes(slot)) return { keys, outermost, call: op };
      // A literal that has a name of its own is used under that name.
      if (op.code === Code.Move && op.from === slot && !shared.includes(op.to)) slots.add(op.to);
      if (op.code !== Code.Store || op.value !== slot || !(op.flags & Flag.Define)) continue;
      keys.push(op.name);
      slots.add(op.from);
      outermost = writerOf(fn, op.from) ?? outermost;
    }
  }
  return { keys, outermost, call: undefined };
}

export const runsOnAnotherThis: Refutation = ({ edge: { caller, callee, op }, link, account }, { flow, bearers }) => {
  const literal = link?.closure.home;
  if (caller !== callee || op.code !== Code.Invoke || op.from !== THIS || !literal?.site || literal.owner) return false;
  if (literal.site.code !== Code.Object || !link!.call.caller.valuesAt(THIS).includes(literal.value)) return false;
  if (!callee.parent!.summary.ops.includes(literal.site)) return false;
  if (callsOf(flow, callee).some((call) => call.op.from !== THIS || call.caller.closure?.home !== literal))
    return false;
  // Vue runs a hook on the instance, which has the `methods`.
  const asMethod = callee.name.replace(/[^.]+$/, 'methods.$&');
  if (bearers.of(op.name, account).some(({ name, module }) => name === asMethod && module === callee.module))
    return true;

  const { keys, call, outermost } = placingOf(callee.parent!, literal.site);
  // `Object.freeze` and `reactive` give the literal back.
  const given = call ? flow.contexts.all[link!.closure.environment]!.valuesAt(call.to) : [];
  if (keys[0] === 'methods' || given.some((value) => flow.objects.of(value).site === outermost)) return false;
  if (call && (keys.length > 0 || hasSpareArguments(caller, op, callee))) return true;
  // With no way out it would have crashed, if it were run on the literal.
  return (
    !(op.flags & Flag.Conditional) && (call ? !MAKES_METHODS.test(calleeWord(callee.parent!, call)) : keys.length > 0)
  );
};
