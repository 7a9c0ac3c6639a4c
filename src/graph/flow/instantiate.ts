import { NONE } from '../../summary/ops.js';
import { planOf, type Routine, type Unit } from '../units.js';
import { type Call, Instance, Precision } from './instances.js';
import type { Machine } from './machine.js';
import { Kind, type Thing } from './things.js';

/** Makes a context. Its operations start when the solver gets to it. */
export function instantiate(
  machine: Machine,
  routine: Routine,
  closure?: Thing,
  creator?: Call,
  precision: Precision = Precision.Exact,
): Instance {
  const instance = new Instance(machine.instances.length, routine, planOf(routine), closure, creator, precision);
  const { ops, rest, params, argumentsObject, captures } = routine.summary;
  machine.instances.push(instance);
  instance.firstThing = machine.things.length;
  machine.steps += 4;
  if (routine.instances++ === 0 && !routine.unit.isOwn) machine.size += ops.length + 4;

  for (const { slot, owner, ownerSlot } of captures) {
    let environment = closure!.environment!;
    while (environment.routine !== routine.unit.routines[owner]) environment = environment.closure!.environment!;
    instance.cells[slot] = environment.cell(ownerSlot);
  }
  if (rest === NONE && argumentsObject === NONE) return instance;
  instance.gathered = [];
  for (const [slot, first] of [
    [rest, params.length],
    [argumentsObject, 0],
  ] as const) {
    if (slot === NONE) continue;
    const array = machine.allocate(Kind.Array, ops[0]);
    machine.add(instance.cell(slot), array.value);
    instance.gathered.push([array, first]);
  }
  return instance;
}

export function topLevelOf(machine: Machine, unit: Unit): Instance {
  let top = machine.topLevels.get(unit);
  if (!top) {
    machine.topLevels.set(unit, (top = instantiate(machine, unit.routines[0]!)));
    if (unit.isOwn) for (const { ops } of unit.summary.functions) machine.size += ops.length + 4;
    for (const name of unit.summary.accessors) machine.accessors.add(name);
  }
  return top;
}
