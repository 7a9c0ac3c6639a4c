/**
 * Chooses the context that a call runs its callee in. While the budget lasts, that is one for each receiver and set
 * of arguments. Then objects are merged and only functions are kept apart; at last those are merged too.
 */
import { RETURN, THIS, TUPLE_SIZE, YIELD } from '../../summary/ops.js';
import { planOf } from '../units.js';
import { Cell, EXACT, scramble } from './cells.js';
import { ANY_KEY } from './heap.js';
import type { Instance, Link } from './instances.js';
import { instantiate } from './instantiate.js';
import type { Machine } from './machine.js';
import { settle } from './protocols.js';
import { isFunction, Kind, WEAK } from './things.js';

const Precision = { Exact: 0, FunctionsOnly: 1, Merged: 2 } as const;
type Precision = (typeof Precision)[keyof typeof Precision];

/** In operations. Below it, a program is small enough to be analysed exactly whatever its size. */
const FREE_BUDGET = 40_000;
/** How far up the callers a repeat of the same call is looked for. */
const ANCESTORS = 24;

function precisionFor(machine: Machine, { call, closure }: Link): Precision {
  let repeats = 0;
  let ancestor = call.caller.creator;
  for (let i = 0; ancestor && i < ANCESTORS; i++, ancestor = ancestor.caller.creator) {
    if (ancestor.op === call.op) repeats++;
  }
  const overspent = (machine.spent - FREE_BUDGET) / machine.size;
  if (repeats >= 4 || overspent > 8) return Precision.Merged;
  const allowed = overspent < 0 ? 200 : overspent < 1 ? 8 : overspent < 3 ? 2 : 0;
  return repeats < 2 && closure.routine!.instances <= allowed ? Precision.Exact : Precision.FunctionsOnly;
}

/** The receiver and then the arguments, with undefined for those that the callee has no use for. */
export function inputsOf({ call, closure, receiver }: Link): (Cell | undefined)[] {
  const { params, rest, argumentsObject } = closure.routine!.summary;
  const { matters } = planOf(closure.routine!);
  const inputs = [matters[THIS] ? receiver : undefined];
  for (let i = 0; i < call.args.length; i++) {
    const isUsed = argumentsObject >= 0 || matters[params[i] ?? rest];
    inputs.push(isUsed ? call.args[i] : undefined);
  }
  return inputs;
}

function keyOf(machine: Machine, link: Link, inputs: (Cell | undefined)[], precision: Precision): number {
  let key: number = precision;
  for (let i = 0; i < inputs.length; i++) {
    const input = inputs[i];
    if (!input || (i > 0 && precision === Precision.Merged)) continue;
    let hash = precision === Precision.Exact ? input.hash : 0;
    if (precision !== Precision.Exact && i === 0) {
      hash = input.values.length === 0 ? 0 : machine.thingOf(input.values[0]!).shape + 1;
    } else if (precision !== Precision.Exact) {
      for (const value of input.values)
        if (!(value & WEAK) && isFunction(machine.thingOf(value))) hash = (hash + scramble(value)) | 0;
    }
    if (hash !== 0) key = (key + scramble(hash + Math.imul(i + 1, 0x632be5ab))) | 0;
  }
  if (precision !== Precision.Exact || !planOf(link.closure.routine!).isFactory) return key;
  const { op, caller } = link.call;
  const outer = caller.plan.isFactory ? (caller.creator?.op.start ?? 0) : 0;
  return key ^ scramble(op.start + Math.imul(op.end + caller.routine.end, 0x1b873593) + Math.imul(outer, 0x85ebca6b));
}

/** Where argument number `index` arrives. */
function parameterOf(machine: Machine, instance: Instance, index: number): Cell {
  const slot = instance.routine.summary.params[index];
  if (!instance.gathered) return instance.cell(slot!);
  let cell = (instance.extra ??= [])[index];
  if (cell) return cell;
  cell = instance.extra[index] = new Cell();
  if (slot !== undefined) machine.flow(cell, instance.cell(slot), EXACT);
  for (const [array, first] of instance.gathered) {
    const position = index - first;
    if (position >= 0) machine.heap.write(array, position < TUPLE_SIZE ? String(position) : ANY_KEY, cell, EXACT);
  }
  return cell;
}

function handOver(machine: Machine, inputs: (Cell | undefined)[], instance: Instance, precision: Precision): void {
  const { params, reassigned } = instance.routine.summary;
  for (let i = 0; i < inputs.length; i++) {
    const input = inputs[i];
    if (!input || input.values.length === 0) continue;
    const cell = i === 0 ? instance.cell(THIS) : parameterOf(machine, instance, i - 1);
    const exact = precision === Precision.Exact && !reassigned.includes(params[i - 1]!);
    for (const value of input.values) {
      const staysSure =
        precision === Precision.Exact ||
        (precision === Precision.FunctionsOnly && i > 0 && isFunction(machine.thingOf(value)));
      machine.pass(cell, value, (exact ? EXACT : 0) | (staysSure ? 0 : WEAK));
    }
  }
}

function resultOf(machine: Machine, instance: Instance): Cell {
  if (instance.result) return instance.result;
  const { async, generator, ops } = instance.routine.summary;
  if (!async && !generator) return (instance.result = instance.cell(RETURN));
  const wrapper = machine.allocate(generator ? Kind.Iterator : Kind.Promise, ops[0]);
  machine.heap.addElements(wrapper, generator ? instance.cell(YIELD) : settle(machine, instance.cell(RETURN)));
  return (instance.result = machine.cellOf(wrapper.value));
}

export function dispatch(machine: Machine, link: Link): void {
  link.isQueued = false;
  const { closure, call, target: previous } = link;
  const instances = (closure.instances ??= new Map());
  const inputs = inputsOf(link);
  let precision: Precision = Precision.Exact;
  let key = keyOf(machine, link, inputs, precision);
  let instance: Instance | undefined = instances.get(key);
  if (!instance && previous && previous.callers === 1 && !previous.merged) {
    // No other call shares it, so it can grow with its arguments.
    instances.delete(previous.key);
    instances.set((previous.key = key), (instance = previous));
  } else if (!instance) {
    precision = instances.size === 0 ? Precision.Exact : precisionFor(machine, link);
    key = keyOf(machine, link, inputs, precision);
    instance = instances.get(key);
    if (!instance) {
      instance = instantiate(machine, closure.routine!, closure, call, precision !== Precision.Exact);
      instances.set((instance.key = key), instance);
    }
  }
  handOver(machine, inputs, instance, precision);
  if (instance === previous) return;
  if (previous) previous.callers--;
  instance.callers++;
  link.target = instance;
  if (call.result) machine.flow(resultOf(machine, instance), call.result, link.weak || call.guess ? WEAK : 0);
}
