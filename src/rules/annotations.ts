/** `invalid-annotation` and `unused-annotation`. */
import { cyclesAmong } from '../graph/cycles/components.js';
import type { Edge } from '../graph/cycles/edges.js';
import type { Unit } from '../graph/units.js';
import type { Annotation } from '../summary/summary.js';
import { annotationsOver } from './allowance.js';
import type { EarlyUse } from './bindings/early-use.js';
import { blamedUnits, type Draft, isOn, placeIn, type Subject } from './subject.js';

/** A renderer calls a component after its parent has returned, so a guard would never count past one. */
function findIdleGuards(subject: Subject): Draft[] {
  const guards = blamedUnits(subject).flatMap((unit) =>
    unit.summary.annotations.flatMap((annotation) => (annotation.guards === undefined ? [] : { unit, annotation })),
  );
  if (guards.length === 0) return [];
  const edges = subject.graph.edgesOnCycles().filter(({ deferred }) => !deferred);
  const onStack = cyclesAmong(edges.filter(({ form }) => form !== 'jsx')).flat();
  return guards
    .filter(({ unit, annotation }) => {
      const isCalled = ({ callee }: Edge): boolean => callee.unit === unit && callee.start === annotation.guards;
      return edges.some((edge) => edge.form === 'jsx' && isCalled(edge)) && !onStack.some(isCalled);
    })
    .map(({ unit, annotation }) => ({
      rule: 'invalid-annotation',
      message: '`max-depth` cannot guard a component: its children render after it has left the stack.',
      ...placeIn(subject, unit, annotation),
      help: ['pass the depth down as a prop, and test it'],
    }));
}

export function findInvalidAnnotations(subject: Subject): Draft[] {
  const faulty = blamedUnits(subject).flatMap((unit) =>
    unit.summary.faultyTags
      // A near miss may be another tool's tag, so it is only a hint, on the cycle that it fails to allow.
      .filter(({ covers }) => !covers)
      .map((tag): Draft => ({
        rule: 'invalid-annotation',
        message: `${tag.message}.`,
        ...placeIn(subject, unit, tag),
      })),
  );
  return [...faulty, ...findIdleGuards(subject)];
}

export function findUnusedAnnotations(subject: Subject, earlyUses: EarlyUse[]): Draft[] {
  const units = blamedUnits(subject).filter(({ summary }) => summary.annotations.some(({ allows }) => allows));
  if (units.length === 0 || !isOn(subject, 'unused-annotation')) return [];
  const used = new Set<Annotation>();
  const use = (unit: Unit, offset: number): void => {
    for (const annotation of annotationsOver(unit, offset)) used.add(annotation);
  };
  for (const { caller, op } of subject.graph.edgesOnCycles()) {
    use(caller.unit, caller.start);
    if (caller.kind === 'constructor') use(caller.unit, op.start);
  }
  for (const { home, variable } of earlyUses) use(home, variable.start);
  return units.flatMap((unit) =>
    unit.summary.annotations
      .filter((annotation) => annotation.allows && !used.has(annotation))
      .map((annotation): Draft => ({
        rule: 'unused-annotation',
        message: annotation.wholeModule
          ? 'This `@recursion-module` allows nothing: the file has no recursion.'
          : 'This `@recursion` allows nothing: the code under it has no recursion.',
        ...placeIn(subject, unit, annotation),
        help: ['remove it, so that it does not hide recursion that is added later'],
      })),
  );
}
