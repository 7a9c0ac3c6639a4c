/** How the size of what a call hands over compares with the size of the caller's own arguments. */
import type { Node } from '@babel/types';
import { isCall, isEmptyLiteral, isMember, isUndefined, keyOf, methodOf, numberOf } from '../syntax/nodes.js';
import { onlyTrailOf, trailsOf, type Step, type Trail } from '../syntax/trail.js';
import { endOf, startOf } from '../syntax/tree.js';
import { unalias } from '../syntax/variables.js';
import type { Quality } from './facts.js';
import type { Handover } from './handover.js';
import { divisionOf, leastLength } from './numbers.js';
import type { CallSite } from './sites.js';
import { BOUNDED, NOT_EMPTY, SLICES, STEPS, type Arc } from './size-change.js';

/** Every value has these, and they lead round in a circle. */
const CIRCULAR_KEYS = /^(constructor|prototype|__proto__|valueOf|toString|call|apply|bind)$/;

export function partArcs({ to, value, through, isCopy }: Handover, site: CallSite): Arc[] {
  const trails = trailsOf(value, site.fn) ?? [];
  if (through) for (const trail of trails) trail.steps.push({ kind: 'each', node: through });
  // A copy of a missing property is `{}`, which is no smaller than the last one.
  if (isCopy && trails.some(({ steps }) => steps.at(-1)?.kind !== 'each')) return [];
  const [first, ...others] = trails.map((trail) => arcsAlong(trail, to, site));
  return (first ?? []).flatMap((arc) => {
    const alike = others.map((arcs) => arcs.find(({ from }) => from === arc.from));
    if (alike.includes(undefined)) return [];
    const names = [arc, ...alike].flatMap((each) => each!.names);
    return [{ ...arc, names, marks: alike.reduce((marks, other) => marks & other!.marks, arc.marks) }];
  });
}

/** The measure is the parameter, and also the field of it that the trail starts with. */
function arcsAlong(trail: Trail, to: string, site: CallSite): Arc[] {
  const { root, steps } = trail;
  if (typeof root === 'object' || root === -1) return [];
  const names = steps.flatMap(({ kind, name }) => (kind === 'key' || kind === 'cursor' ? [name!] : []));
  if (names.some((name) => CIRCULAR_KEYS.test(name))) return [];
  const starts: [string, number][] = [[`${root}`, 0]];
  if (site.hasFields && steps[0]?.kind === 'key') starts.push([`${root}.${steps[0].name}`, 1]);
  return starts.flatMap(([from, start]) => {
    const marks = marksAlong(trail, start, site);
    return marks === undefined ? [] : [{ from, to, marks, names }];
  });
}

function marksAlong(trail: Trail, start: number, site: CallSite): number | undefined {
  const { steps } = trail;
  /** How many steps along the trail lies each value that a test found to have one of these qualities. */
  const tested = (...wanted: Quality['is'][]): number[] =>
    site.facts.qualities.filter(({ is }) => wanted.includes(is)).map(({ subject }) => depthOn(trail, subject, site));
  let marks = 0;
  /** The value is a new container, and so no part of the argument. */
  let wrapping: 'list' | 'pairs' | 'pair' | undefined;
  /** The value may come from an empty default in place of the argument. */
  let defaultAt: number | undefined;

  for (let at = start; at < steps.length; at++) {
    const step = steps[at]!;
    if (wrapping === 'pair') {
      if (step.kind !== 'index' || step.name !== '1') return undefined;
      wrapping = undefined;
    } else if (step.kind === 'each' || step.kind === 'index') {
      const isOnArray = step.kind === 'each' && isCall(step.node) && !wrapping;
      const mayStandStill = step.kind === 'index' && step.node.type.startsWith('Optional');
      if (!mayStandStill) marks |= STEPS | (isOnArray ? BOUNDED : 0);
      if (step.kind === 'each') defaultAt = undefined;
      wrapping = wrapping === 'pairs' ? 'pair' : undefined;
    } else if (step.kind === 'default') {
      if (isEmptyLiteral(step.node)) defaultAt = at;
      else if (step.node.type !== 'NullLiteral' && !isUndefined(step.node)) return undefined;
    } else if (step.kind === 'list' || step.kind === 'pairs') {
      if (wrapping === 'pairs' || (wrapping && step.kind === 'pairs')) return undefined;
      wrapping = step.kind;
    } else if (step.kind === 'slice') {
      marks |= sliceMarks(step, { root: trail.root, steps: steps.slice(0, at) }, site);
    } else if (step.kind === 'key') {
      if (wrapping) return undefined;
      const isOptional = step.node.type === 'OptionalMemberExpression' && step.node.optional;
      const isSkipped = isOptional || (step.node.type === 'OptionalMemberExpression' && !(marks & STEPS));
      if (!isSkipped || tested('truthy', 'present').some((depth) => depth >= at)) marks |= STEPS | BOUNDED;
    }
  }
  if (defaultAt !== undefined && !tested('truthy').some((depth) => depth > defaultAt + 1)) return undefined;
  if (wrapping && !(wrapping === 'list' && marks & BOUNDED)) return undefined;
  const isWrappedAt = (depth: number): boolean => steps.slice(0, depth).some(({ kind }) => /^(list|pairs)$/.test(kind));
  const isWrappedJustAt = (depth: number): boolean => isWrappedAt(depth) && depth < steps.length;
  if (tested('composite').some((depth) => depth >= start && !isWrappedJustAt(depth))) marks |= BOUNDED;
  const isLength = (node: Node): boolean => lengthDepthOn(trail, node, site) >= start;
  if (leastLength(isLength, site.facts) > 0 || tested('not-blank').some((depth) => depth >= start)) marks |= NOT_EMPTY;
  return marks;
}

function sliceMarks({ node, name }: Step, whole: Trail, site: CallSite): number {
  const isWhole = (subject: Node): boolean => depthOn(whole, subject, site) === whole.steps.length;
  const isFirst = (subject: Node): boolean => {
    const trail = onlyTrailOf(subject, site.fn);
    const last = trail?.steps.pop();
    return last?.kind === 'index' && last.name === '0' && sharedDepth(whole, trail!, site) === whole.steps.length;
  };
  // Only a string has `substring`, and only a string is falsy when it is empty.
  const isText = isCall(node) && methodOf(node)!.startsWith('substr');
  const hasFirst = site.facts.qualities.some(
    ({ subject, is }) =>
      ((is === 'truthy' || is === 'present') && isFirst(subject)) || (is === 'truthy' && isText && isWhole(subject)),
  );
  const shortened = SLICES | (hasFirst ? NOT_EMPTY : 0);
  if (!isCall(node)) return name === '0' ? 0 : shortened;

  const [from, to] = node.arguments;
  const [start, end] = [from && numberOf(unalias(from)), to && numberOf(unalias(to))];
  // `substring` swaps its bounds where the second is the smaller.
  if (to && methodOf(node) === 'substring' && start !== 0) return 0;
  if ((start ?? 0) >= 1 || (end ?? 0) <= -1) return shortened;
  const isLength = (length: Node): boolean => lengthDepthOn(whole, length, site) === whole.steps.length;
  const middle = start === 0 ? to : from;
  const half = middle && divisionOf(middle);
  // A third of two elements is none, which would leave the rest as long as the whole.
  const isHalved = half?.divisor === 2 && isLength(half.dividend) && leastLength(isLength, site.facts) >= 2;
  return isHalved ? SLICES | NOT_EMPTY : 0;
}

/** How many steps along `trail` the value of `node` lies, or -1. */
function depthOn(trail: Trail, node: Node, site: CallSite): number {
  const other = onlyTrailOf(node, site.fn);
  return other ? sharedDepth(trail, other, site) : -1;
}

function lengthDepthOn(trail: Trail, written: Node, site: CallSite): number {
  const node = unalias(written);
  return isMember(node) && keyOf(node) === 'length' ? depthOn(trail, node.object, site) : -1;
}

function sharedDepth(trail: Trail, start: Trail, { code }: CallSite): number {
  const textOf = ({ node }: Step): string => code.slice(startOf(node), endOf(node));
  const isSame = (step: Step, other: Step | undefined): boolean =>
    step.kind === other?.kind &&
    step.kind !== 'cursor' &&
    step.name === other.name &&
    (step.name !== undefined || step.node === other.node || textOf(step) === textOf(other));
  const isPrefix = start.root === trail.root && start.steps.every((step, at) => isSame(step, trail.steps[at]));
  return isPrefix ? start.steps.length : -1;
}
