/** Matches a method call that nothing resolved with the methods of its name, where that is plausible. */
import { Code, Flag, NONE, type Op } from '../../summary/ops.js';
import { methodNamed } from '../builtins/paths.js';
import { type Machine, Reached } from '../flow/machine.js';
import type { Routine } from '../units.js';
import { groupBy } from './components.js';

export interface NameGuess {
  caller: Routine;
  op: Op;
  callees: Routine[];
}

/** Names that so many built-in and foreign objects have that the name alone says nothing. */
const COMMON = new Set(
  (
    'toString valueOf toJSON test exec match matchAll search split trim charAt substring startsWith endsWith normalize ' +
    'next return throw write read end close open log warn error info debug append remove focus blur abort start stop ' +
    'getAttribute setAttribute removeAttribute appendChild removeChild insertBefore contains resolve reject'
  ).split(' '),
);

/** A name with more bearers than this is no evidence, unless the caller bears it too. */
const MAX_BEARERS = 12;

function outerMethod(routine: Routine): Routine {
  let method = routine;
  while (method.summary.anonymous && method.parent?.parent) method = method.parent;
  return method;
}

/** The receiver is tested, or is one of many: `this.parent ? this.parent.path() : ''`. */
function isOptionalReceiver(routine: Routine, op: Op): boolean {
  const { ops, params, anonymous } = routine.summary;
  if (anonymous && params.includes(op.from)) return true;
  const source = ops.find((other) => other.to === op.from);
  if (source?.code === Code.Iterate || (source?.code === Code.Load && source.flags & Flag.Computed)) return true;
  if (source?.code !== Code.Load || !(op.flags & Flag.Conditional)) return false;
  const isOptionalCall = routine.module.code.startsWith('?.', source.end);
  return (
    isOptionalCall || ops.some((other) => other.code === Code.Load && other.name === source.name && other.to === NONE)
  );
}

/** `const child = this.get(key); if (isTree(child)) child.find(rest)` */
function isLookedUp({ summary }: Routine, op: Op): boolean {
  const isResult = summary.ops.some(({ code, to, args }) => to === op.from && (code === Code.Invoke || code === Code.Call) && args.length > 0);
  return isResult && (op.flags & Flag.Conditional) !== 0;
}

function bearersOf(machine: Machine, names: Set<string>): Map<string, Set<Routine>> {
  const bearers = new Map<string, Set<Routine>>();
  for (const { writes } of machine.things) {
    for (const { name, source } of writes ?? []) {
      if (!names.has(name)) continue;
      for (const value of source.values) {
        const { routine } = machine.thingOf(value);
        if (routine?.unit.isOwn && routine.kind !== 'constructor')
          bearers.set(name, (bearers.get(name) ?? new Set()).add(routine));
      }
    }
  }
  return bearers;
}

/** `get depth() { return this.parent ? this.parent.depth + 1 : 0 }`, where no parent was ever seen. */
function getterGuesses(machine: Machine): NameGuess[] {
  const getters = machine.instances.filter(
    ({ routine }) => routine.unit.isOwn && outerMethod(routine).kind === 'getter',
  );
  return [...groupBy(getters, ({ routine }) => routine)].flatMap(([caller, instances]) => {
    const getter = outerMethod(caller);
    return caller.summary.ops
      .filter((op) => op.code === Code.Load && op.name !== '' && `.${getter.name}`.endsWith(`.${op.name}`))
      .filter(
        (op) =>
          !/^(length|size|value|name)$/.test(op.name) && instances.every(({ cells }) => !cells[op.from]?.values.length),
      )
      .filter((op) => isOptionalReceiver(caller, op))
      .map((op) => ({ caller, op, callees: [getter] }));
  });
}

export function guessByName(machine: Machine, routines: Routine[]): NameGuess[] {
  const open: [Routine, Op][] = [];
  for (const routine of routines) {
    for (const op of routine.plan!.invokes) {
      const reached = machine.reached.get(op) ?? 0;
      const isResolved = reached & Reached.Builtin || (reached & Reached.Function && !(reached & Reached.Many));
      if (!isResolved && !(op.flags & Flag.Computed) && op.value === NONE) open.push([routine, op]);
    }
  }
  const bearers = bearersOf(machine, new Set(open.map(([, op]) => op.name)));
  const guesses = getterGuesses(machine);
  for (const [caller, op] of open) {
    const named = bearers.get(op.name);
    if (!named) continue;
    const method = outerMethod(caller);
    const isCommon = COMMON.has(op.name) || methodNamed(op.name) !== undefined;
    if (named.has(method)) {
      // With no way out it would never end, so it must be handing the call on to another kind of object.
      if (isOptionalReceiver(caller, op) || (!isCommon && (op.flags & Flag.InLoop || isLookedUp(caller, op))))
        guesses.push({ caller, op, callees: [method] });
    } else if (!isCommon && named.size <= MAX_BEARERS) guesses.push({ caller, op, callees: [...named] });
  }
  return guesses;
}
