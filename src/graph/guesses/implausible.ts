/**
 * A weak value may be anything that an unknown key or a shared context let through. A call of one is kept as a guess only
 * where the text does not speak against it.
 */
import { Code, Flag, THIS } from '../../summary/ops.js';
import type { Edge } from '../cycles/edges.js';
import type { LinkedFunction } from '../linked.js';
import { Origin, type Origins } from '../text/origins.js';
import { readOf } from '../text/receivers.js';

const COMPONENT_FILE = /\.(vue|svelte|astro)$/;

/** What stands for a single-file component is an object when the program runs, and only a tag renders it. */
function isComponent({ module, parent, summary }: LinkedFunction): boolean {
  return (
    parent?.kind === 'module' &&
    COMPONENT_FILE.test(module.id) &&
    module.code.startsWith('export default', summary.definition)
  );
}

/** `module.onAbort()` is taken to reach a function that was defined as something else. */
function hasAnotherName({ caller, op, form, callee }: Edge): boolean {
  const read = op.code === Code.Call ? readOf(caller, op.from) : op;
  if (!read || read.flags & Flag.Computed || form !== 'call') return false;
  if (op.code === Code.Invoke && op.from !== THIS && callee.summary.anonymous) return true;
  return (callee.kind === 'constructor' || callee.name.endsWith('[…]')) && !callee.name.endsWith(read.name);
}

/** `const inner = compile(part); return () => inner()` calls what was there before it was made. */
function callsOlderSelf({ caller, callee, op }: Edge): boolean {
  const capture = caller === callee ? caller.summary.captures.find(({ slot }) => slot === op.from) : undefined;
  if (!capture || op.code !== Code.Call) return false;
  const { ops, reassigned } = caller.module.functions[capture.owner]!.summary;
  return (
    !reassigned.includes(capture.ownerSlot) &&
    ops.some(({ to, end }) => to === capture.ownerSlot && end <= caller.summary.madeAt)
  );
}

/** Signals that were not kept apart have each other's listeners. */
function callsListener({ caller, op, form }: Edge, origins: Origins): boolean {
  return (op.code === Code.Call || form === 'indirect') && (origins.of(caller, op.from) & Origin.Listener) !== 0;
}

/** A package keeps the callbacks of all its users in tables, and a guess at what it takes from one is seldom right. */
function isInsidePackage({ caller, op, form, guess, isWeak }: Edge, origins: Origins): boolean {
  if (guess === '' || caller.module.isOwn) return false;
  const callsVariable = op.code === Code.Call ? form === 'call' : form === 'indirect';
  return !isWeak || !callsVariable || (origins.of(caller, op.from) & Origin.Fetched) !== 0;
}

export function isImplausible(edge: Edge, origins: Origins): boolean {
  if (isInsidePackage(edge, origins)) return true;
  if (!edge.isWeak) return false;
  return (
    (edge.form !== 'jsx' && isComponent(edge.callee)) ||
    hasAnotherName(edge) ||
    callsOlderSelf(edge) ||
    callsListener(edge, origins)
  );
}
