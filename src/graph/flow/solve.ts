/** The order in which the solver works: the surest and cheapest steps first. */
import { childPath } from '../builtins/paths.js';
import type { Wanted } from '../exports.js';
import type { Unit } from '../units.js';
import { prototypeOf } from './access.js';
import { LIMITS, Strain, strainAt } from './budget.js';
import { arrive } from './calling.js';
import type { Cell } from './cells.js';
import { dispatch } from './contexts.js';
import { DeclaredTypes } from './declared-types.js';
import { applyByName, releaseHeldBack, runLateAccessors, runLostCallbacks } from './fallbacks.js';

import { introduce, topLevelOf } from './instantiate.js';
import { exportInto } from './linking.js';
import { Machine } from './machine.js';
import { fire } from './operations.js';
import { begin } from './starting.js';
import { Roots } from './roots.js';
import { Kind, type Thing } from './things.js';

/** Sets `unit.targets[request]` for each. */
export type Loader = (wanted: Wanted[]) => Promise<void>;

/** How often lost callbacks are looked for: running one may lose another. */
const ENDINGS = 2;

function propagate(machine: Machine, cell: Cell): void {
  const { instance, uses } = cell;
  while (cell.done < cell.values.length) {
    const value = cell.values[cell.done++]!;
    const { edges, watchers } = cell;
    // What is attached from here on has been given this value already.
    const edgeCount = edges?.length ?? 0;
    const watcherCount = watchers?.length ?? 0;
    for (let i = 0; i < edgeCount; i += 2) machine.pass(edges![i] as Cell, value, edges![i + 1] as number);
    if (uses) for (let i = 0; i < uses.length; i++) fire(machine, instance!, uses[i]!, value);
    for (let i = 0; i < watcherCount; i++) watchers![i]!(value);
  }
  if (!cell.links) return;
  for (const link of cell.links) {
    if (!link.isQueued) machine.links.push(link);
    link.isQueued = true;
  }
}

/** Gives a property that has just been asked for whatever it has without any write. */
function settleView(machine: Machine, thing: Thing, name: string, cell: Cell): void {
  if (thing.kind === Kind.Namespace) exportInto(machine, thing, name, cell);
  else if (thing.kind === Kind.Closure && name === 'prototype') prototypeOf(machine, thing);
  else if (thing.kind !== Kind.Native) machine.heap.inherit(thing, name, cell);
  else {
    const path = childPath(thing.name, name);
    if (path) machine.add(cell, machine.native(path).value);
  }
}

class Solver {
  readonly machine = new Machine();
  private begun = 0;
  private named = 0;

  /** Works until nothing is left, or the rest waits for modules. */
  drain(): void {
    const { machine } = this;
    for (let turn = 0; ; turn++) {
      if (turn % 64 === 0 && !this.hasBudget()) return;
      while (this.begun < machine.instances.length) begin(machine, machine.instances[this.begun++]!);
      const cell = machine.changed.take();
      if (cell) {
        propagate(machine, cell);
        continue;
      }
      const job = machine.jobs.take();
      const arrival = job ? undefined : machine.arrivals.take();
      if (job) job();
      else if (arrival) arrive(machine, arrival);
      else if (!this.decide()) return;
    }
  }

  private hasBudget(): boolean {
    const { machine } = this;
    machine.strain = Math.max(machine.strain, strainAt(machine.steps, machine.size)) as Strain;
    machine.limits = LIMITS[machine.strain] ?? machine.limits;
    return machine.strain !== Strain.Stopped;
  }

  /** Takes one of the steps that are best put off until all values that are under way have arrived. */
  private decide(): boolean {
    const { machine } = this;
    if (machine.waiting.length > 0) return false;
    const view = machine.heap.unsettled.take();
    if (view) {
      settleView(machine, view.thing, view.name, view.cell);
      return true;
    }
    const decision = machine.undecided.take();
    const link = decision ? undefined : machine.links.take();
    if (decision) decision();
    else if (link) dispatch(machine, link);
    return decision !== undefined || link !== undefined;
  }

  applyBuiltinsByName(): boolean {
    const { machine } = this;
    if (this.named === machine.instances.length) return false;
    while (this.named < machine.instances.length) applyByName(machine, machine.instances[this.named++]!);
    return true;
  }
}

/** Finds what each call in the user's modules, and in what they reach, may call. */
export async function solve(units: Unit[], typeUnits: Unit[], load: Loader): Promise<Machine> {
  const solver = new Solver();
  const { machine } = solver;
  const roots = new Roots(machine);
  const types = new DeclaredTypes(machine, roots, [...units, ...typeUnits]);
  for (const unit of units) introduce(machine, unit);
  for (const unit of units) topLevelOf(machine, unit);
  for (let endings = 0; ;) {
    solver.drain();
    if (machine.strain === Strain.Stopped) return machine;
    if (machine.waiting.length > 0) {
      const waiting = machine.waiting.splice(0);
      await load([...new Set(waiting.map(([wanted]) => wanted))].flat());
      for (const [, retry] of waiting) machine.jobs.push(retry);
    } else if (!(runLateAccessors(machine) || solver.applyBuiltinsByName() || roots.next() || types.next())) {
      const hasReleased = releaseHeldBack(machine);
      if (!hasReleased && (endings++ >= ENDINGS || !runLostCallbacks(machine))) return machine;
    }
  }
}
