/** What was there before a function was made is not that function, though the variable or property may come to hold it. */
import { Code, Flag, isOnSuper, NONE, type Op, type Slot } from '../../summary/ops.js';
import type { FunctionSummary } from '../../summary/summary.js';
import type { LinkedFunction } from '../linked.js';
import { slotOf, writerOf } from '../text/receivers.js';
import type { Refutation } from './refutation.js';

/** `class Tracked extends Promise` goes up to the `Promise` that it was made from, whatever takes that name later. */
export const callsItselfAsSuper: Refutation = ({ edge: { caller, callee, op } }) => caller === callee && isOnSuper(op);

/** `host['_' + name] = host[name]; return () => host['_' + name]()`. A second run on the same object makes the call weak. */
export const callsWhatItsMakerSaved: Refutation = ({ edge: { caller, callee, op, form, isWeak } }) => {
  if (caller !== callee || caller.parent!.kind === 'module') return false;
  const read = form === 'indirect' ? writerOf(caller, op.from) : op;
  const maker = caller.parent!.summary;
  const keyOf = ({ ops }: FunctionSummary, { key, name }: Op): string =>
    name || (ops.find(({ code, to }) => code === Code.Text && to === key)?.name ?? '');
  const key = read && keyOf(caller.summary, read);
  const isRead = (slot: Slot): boolean =>
    maker.ops.some(({ code, to, flags }) => to === slot && (isWeak ? flags & Flag.OnNewObject : code === Code.Load));
  return (
    Boolean(key) &&
    maker.ops.some(
      (store) =>
        store.code === Code.Store &&
        store.end <= caller.summary.madeAt &&
        keyOf(maker, store) === key &&
        isRead(store.value),
    )
  );
};

/** `const inner = compile(part); return () => inner()` calls what was there before it was made. */
export const callsOlderSelf: Refutation = ({ edge: { caller, callee, op } }) => {
  const capture = caller === callee ? caller.summary.captures.find(({ slot }) => slot === op.from) : undefined;
  if (!capture || op.code !== Code.Call) return false;
  const { ops, reassigned } = caller.module.functions[capture.owner]!.summary;
  return (
    !reassigned.includes(capture.ownerSlot) &&
    ops.some(({ to, end }) => to === capture.ownerSlot && end <= caller.summary.madeAt)
  );
};

const DESCRIPTOR_PART = /^(get|set|value)$/;

interface Source {
  fn: LinkedFunction;
  op: Op;
}

/** The operations that a callee came by, last first, as far as each variable on the way has one source. */
function sourcesOf(caller: LinkedFunction, start: Slot): Source[] {
  const sources: Source[] = [];
  for (let [fn, slot] = [caller, start]; slot !== NONE && sources.length < 6;) {
    const capture = fn.summary.captures.find((each) => each.slot === slot);
    if (capture) [fn, slot] = [fn.module.functions[capture.owner]!, capture.ownerSlot];
    const [op, other] = fn.summary.ops.filter(({ to }) => to === slot);
    if (!op || other || fn.summary.reassigned.includes(slot)) break;
    sources.push({ fn, op });
    slot = op.code === Code.Move || (op.code === Code.Load && DESCRIPTOR_PART.test(op.name)) ? op.from : NONE;
  }
  return sources;
}

/** A declaration is hoisted, but it cannot be put anywhere before the top level names it or runs a function. */
function hiddenUntil(fn: LinkedFunction): number {
  const { parent, summary } = fn;
  if (parent?.kind !== 'module') return summary.madeAt;
  const { ops } = parent.summary;
  const slot = slotOf(fn)!;
  const uses = ops.filter(
    ({ flags, from, value, args }) => flags & Flag.Fixed || from === slot || value === slot || args.includes(slot),
  );
  return Math.max(
    summary.madeAt,
    uses.reduce((first, { start }) => Math.min(first, start), Infinity),
  );
}

/** However the replacement is put in place, a descriptor holds what was there, and so does a constant of the top level. */
export const callsSnapshot: Refutation = ({ edge: { caller, callee, op, form } }) => {
  if (caller !== callee || !(form === 'indirect' || (form === 'call' && op.code === Code.Call))) return false;
  const sources = sourcesOf(caller, op.from);
  const isEarlier = ({ fn, op: read }: Source): boolean =>
    fn !== caller &&
    read.end <= (read.code === Code.Load || read.name === 'bind' ? hiddenUntil(caller) : caller.summary.madeAt);
  const [own, last] = [sources.find(({ fn }) => fn !== caller), sources.at(-1)];
  if (!own || !last || !isEarlier(last)) return false;
  if (last.op.name === 'getOwnPropertyDescriptor') return true;
  // `const d = { get: … }; d.get()` reads the property anew, and a loop or a function makes one closure after another.
  return own === sources[0] && own.fn.kind === 'module' && isEarlier(own) && !(own.op.flags & Flag.InLoop);
};
