/** What a function's text says of the object that a method is called on. */
import { Code, Flag, isCall, NONE, type Op, type Slot, THIS } from '../../summary/ops.js';
import { type LinkedFunction, outerMethod } from '../linked.js';
import { mentionsList } from './iterating.js';

/** Words for a part of a structure that is of the same kind as the whole. */
const PARTS = (
  'parent child(ren)? grand[a-z]+ kids? ancestor owner enclosing fallback next prev(ious)? left right inner outer base ' +
  'super sub(?!scri|ject|mi)[a-zA-Z]+ nodes? nested sibling of_?[tT]ype branch(es)? operands? expr(ession)?s? body ' +
  'args parts tail rest'
).split(' ');

const capitalised = (word: string): string => word[0]!.toUpperCase() + word.slice(1);

/** A name whose last word is one of those: `firstChild` and `base`, but not `database`. */
export const SAME_KIND = new RegExp(`((?<![a-zA-Z])(${PARTS.join('|')})|${PARTS.map(capitalised).join('|')})$`);

/** `children`, and also `parentContext` and `childView`. */
export const suggestsSameKind = (word: string): boolean =>
  SAME_KIND.test(word) || /^[_#$]*(parent|child|ancestor|super|sub|outer|inner|nested)[A-Z_]/.test(word);

interface Receiver {
  /** The property that it is read from, alone or as an element. Empty if there is none. */
  name: string;
  /** It is one of many, or is looked up, or is tested: there is a way not to make the call. */
  way: 'element' | 'lookup' | 'tested' | undefined;
  /** It is an argument of a function round the method, or an element of one. */
  isOlder?: boolean;
  /** It is written `this.name`. */
  isField?: boolean;
  /** It is that, or an element of it. */
  isOfThis?: boolean;
  /** It is written `table.get(key)`. */
  isEntry?: boolean;
  /** What the variable that it comes from is annotated with, or that variable's elements. */
  types?: string[];
}

const KEEPS_ELEMENTS = /^(values|from|slice|filter|sort|reverse|toSorted|toReversed)$/;

/** The `links` of `[...links]`, `links.values()` or `Object.values(links)`. */
export function listBehind(fn: LinkedFunction, { code, name, from, to, args }: Op): Slot {
  if (code === Code.New) return writerOf(fn, from)?.name === 'Set' ? (args[0] ?? NONE) : NONE;
  if (code === Code.Invoke && KEEPS_ELEMENTS.test(name))
    return writerOf(fn, from)?.code === Code.Global ? (args[0] ?? NONE) : from;
  const stores = code === Code.Array ? fn.summary.ops.filter((op) => op.code === Code.Store && op.from === to) : [];
  const spread = stores.length === 1 ? writerOf(fn, stores[0]!.value) : undefined;
  return spread?.code === Code.Iterate ? spread.from : NONE;
}

function traceReceiver(caller: LinkedFunction, op: Op): Receiver {
  let [fn, slot] = [caller, op.from];
  let way: Receiver['way'];
  for (let step = 0; step < 10; step++) {
    const { ops, params, anonymous, reassigned } = fn.summary;
    // In `this.rows || []` the read says more.
    const source = ops.find(({ to, code }) => to === slot && code === Code.Load) ?? writerOf(fn, slot);
    if (source?.code === Code.Load && !(source.flags & Flag.Computed) && !/^\d/.test(source.name)) {
      const isTested =
        fn.module.code.startsWith('?.', source.end) ||
        ops.some(
          (other) => other !== source && other.code === Code.Load && other.name === source.name && other.to === NONE,
        );
      // `while (child) { child.tidy(); child = child.next; }`
      if (op.flags & Flag.InLoop && reassigned.includes(slot)) way ??= 'element';
      const isOfThis = isThis(fn, source.from);
      return {
        name: source.name,
        way: way ?? (isTested && op.flags & Flag.Conditional ? 'tested' : undefined),
        isField: isOfThis && way === undefined,
        isOfThis,
      };
    }
    // `this[nodeSymbol]` is a field like any other.
    const isKeyed = source?.code === Code.Load && way === undefined && isThis(fn, source.from);
    const constant = isKeyed ? ops.find(({ code, to }) => to === source.key && code === Code.Import) : undefined;
    if (constant) return { name: constant.name, way, isField: true, isOfThis: true };
    const list = way === 'element' && source ? listBehind(fn, source) : NONE;
    if (list !== NONE) {
      slot = list;
      continue;
    }
    // `this.rows.get()` is what a signal holds, and goes by the signal's name.
    if (source?.code === Code.Invoke && /^(get|peek)$/.test(source.name) && source.args.length === 0) {
      slot = source.from;
      continue;
    }
    if (source?.code === Code.Call || source?.code === Code.Invoke) {
      // `model.get('children')` is named by its key.
      const key = source.name === 'get' && source.args.length === 1 ? writerOf(fn, source.args[0]!) : undefined;
      return {
        name: key?.code === Code.Text ? key.name : source.name,
        isEntry: source.name === 'get' && source.args.length > 0,
        way:
          way ??
          (source.code === Code.Invoke && source.args.length > 0 && op.flags & Flag.Conditional ? 'lookup' : undefined),
      };
    }
    if (source && source.from !== NONE) {
      if (source.code === Code.Iterate || source.code === Code.Load) way = 'element';
      slot = source.from;
      continue;
    }
    const capture = fn.summary.captures.find((each) => each.slot === slot);
    if (capture && capture.owner > 0) {
      [fn, slot] = [fn.module.functions[capture.owner]!, capture.ownerSlot];
      continue;
    }
    if (!anonymous || !params.includes(slot) || !fn.parent) break;
    // The parameter of a callback is an element of whatever the method that takes it is called on.
    const taker = takerOf(fn);
    if (!taker || !mentionsList(calleeWord(fn.parent, taker))) break;
    way = 'element';
    const isFirst = writerOf(fn.parent, taker.args[0]!)?.code === Code.Closure;
    [fn, slot] = [fn.parent, isFirst ? taker.from : taker.args[0]!];
  }
  const isOlder = fn.start < outerMethod(caller).start && fn.summary.declaredParams.includes(slot);
  return { name: '', way, isOlder, types: typeNamesAt(fn, slot, way === 'element' ? 1 : 0) };
}

const described = new WeakMap<Op, Receiver>();

/** The method or the variable that is called. */
export const calleeWord = ({ module }: LinkedFunction, call: Op): string =>
  call.name || /^[\w$]*/.exec(module.code.slice(call.start, call.start + 40))![0];

function textBefore({ module }: LinkedFunction, { start, end, name }: Op): string {
  const written = module.code.slice(start, end);
  const at = written.indexOf(`.${name}`);
  return at < 0 ? '' : written.slice(Math.max(0, at - 60), at);
}

/** The variable or property that is written just before the method's name. Empty if there is none. */
export const wordBefore = (fn: LinkedFunction, op: Op): string =>
  /([\w$]+)[\s?!]*$/.exec(textBefore(fn, op))?.[1] ?? '';

/** The same, or the list that the receiver is an element of: `rules` in `rules[key].enable()`. */
export const nameBefore = (fn: LinkedFunction, op: Op): string =>
  /([\w$]+)(\[[^[\]]*\])?[\s?!]*$/.exec(textBefore(fn, op))?.[1] ?? '';

/** `op` calls a method on it, or reads a property of it. */
export const describeReceiver = (caller: LinkedFunction, op: Op): Receiver =>
  described.get(op) ?? described.set(op, traceReceiver(caller, op)).get(op)!;

/** Where the function round it puts it when it is made. */
export const slotOf = ({ parent, index }: LinkedFunction): Slot | undefined =>
  parent?.summary.ops.find((op) => op.code === Code.Closure && op.index === index)?.to;

/** The call that an anonymous callback is written in. */
export function takerOf(fn: LinkedFunction): Op | undefined {
  const slot = fn.summary.anonymous ? slotOf(fn) : undefined;
  return slot === undefined ? undefined : fn.parent!.summary.ops.find(({ args }) => args.includes(slot));
}

/** The first operation that writes to the slot. */
export const writerOf = ({ summary }: LinkedFunction, slot: Slot): Op | undefined =>
  summary.ops.find(({ to }) => to === slot);

/** The read of a named property that gives the slot its value. */
export function readOf(fn: LinkedFunction, slot: Slot): Op | undefined {
  const first = writerOf(fn, slot);
  const source = first?.code === Code.Move ? writerOf(fn, first.from) : first;
  return source?.code === Code.Load && !(source.flags & Flag.Computed) ? source : undefined;
}

/** The types that a variable is annotated with, here or in the function that it belongs to. */
export function typeNamesAt({ summary, module }: LinkedFunction, start: Slot, nesting: number = 0): string[] {
  const capture = summary.captures.find(({ slot }) => slot === start);
  const { typed } = capture ? module.functions[capture.owner]!.summary : summary;
  return typed
    .filter(({ slot, field }) => slot === (capture?.ownerSlot ?? start) && !field)
    .flatMap(({ types }) => types.filter(({ depth }) => depth === nesting).map(({ name }) => name));
}

/** All of the code round an operation that this file reads. An edit that changes it may change a guess. */
export function spellingOf(fn: LinkedFunction, op: Op): string {
  if (op.code === Code.Load) return `${wordBefore(fn, op)} ${fn.module.code.startsWith('?.', op.end)}`;
  return isCall(op) ? `${nameBefore(fn, op)} ${calleeWord(fn, op)}` : '';
}

/** It is `this`, of the function or of one round an arrow. */
export const isThis = ({ summary }: LinkedFunction, slot: Slot): boolean =>
  slot === THIS || summary.captures.some((capture) => capture.slot === slot && capture.ownerSlot === THIS);
