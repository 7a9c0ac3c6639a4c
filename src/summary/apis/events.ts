/** `click()`, `focus()`, `dispatchEvent()` and jQuery's `trigger()` run listeners at once. */
import type { Node } from '@babel/types';
import type { Context, Listener } from '../context.js';
import { constantOf, unwrap } from '../operands.js';
import { NONE, type Slot } from '../ops.js';
import { lookUp } from '../scope.js';
import { dottedName } from '../type-names.js';
import { type ApiCall, each, optionOf, receiverOf, type SpellOut } from './implied.js';
import { isJquery, mayContain, selectionOf } from './jquery.js';
import { isSameTarget, pair, targetOf } from './pairing.js';

/** The events that each method of an element fires. */
const FIRED: Record<string, string[]> = {
  click: ['click'],
  focus: ['focus', 'focusin'],
  blur: ['blur', 'focusout'],
  requestSubmit: ['submit'],
  reset: ['reset'],
};
const BUBBLING = /^(click|focusin|focusout|submit|reset)$/;
const WHOLE_PAGE = /^((window\.)?document(\.body|\.documentElement)?|window|globalThis)$/;
const JQUERY_SHORTHANDS = 'click dblclick change submit focus blur focusin focusout select scroll resize keyup keydown';

/** `delegate` is the selector of the elements below the target that the listener is for. */
export function listen(context: Context, node: Node, target: Node, event: string, slot: Slot, delegate?: string): void {
  if (slot === NONE) return;
  const reach = isJquery(context, target) ? 'jquery' : WHOLE_PAGE.test(dottedName(target) ?? '') ? 'page' : 'target';
  const written = reach === 'jquery' ? selectionOf(context, target, delegate) : targetOf(context, target);
  context.draft.listeners.push({ context, node, event, ...written, reach, slot });
}

/** The element that the listener is on, as the listener itself may write it. */
const OWN_TARGET = /^(\$|jQuery)?\(?(this|\w+\.(currentTarget|target))\)?$/;

function fire(call: ApiCall, event: string, reach: Listener['reach']): void {
  const { context, node } = call;
  const fired = (isJquery(context, receiverOf(call)) ? selectionOf : targetOf)(context, receiverOf(call));
  pair(call, (listener) => {
    if (listener.event !== event) return false;
    if (isSameTarget(fired, listener)) return true;
    const isInside = node.start! > listener.node.start! && node.end! < listener.node.end!;
    // In an arrow function, `this` is not the element.
    const isOuterThis = fired.target === 'this' && fired.root === lookUp(listener.context.scope, 'this');
    if (isInside && OWN_TARGET.test(fired.target) && !isOuterThis) return true;
    if (listener.reach === 'page') return reach !== 'target';
    const bubbles = reach === 'jquery' && listener.reach === 'jquery' && !/^(focus|blur)$/.test(event);
    return bubbles && mayContain(context.draft.code, listener.target, fired.target, isInside);
  });
}

function eventsNamedBy(node: Node | undefined): string[] {
  const names = (node && constantOf(unwrap(node)))?.split(' ') ?? [];
  return names.map((name) => name.replace(/\..*/, ''));
}

function addEventListener(call: ApiCall): void {
  const [name, , options] = call.node.arguments;
  const event = name && constantOf(name);
  if (event && optionOf(options, 'once') !== true)
    listen(call.context, call.node, receiverOf(call), event, call.op.args[1] ?? NONE);
}

function dispatchEvent(call: ApiCall): void {
  const [made] = call.node.arguments;
  const [name, options] = made?.type === 'NewExpression' ? made.arguments : [];
  const event = name && constantOf(name);
  if (event) fire(call, event, optionOf(options, 'bubbles') === true ? 'page' : 'target');
}

function on(call: ApiCall): void {
  if (!isJquery(call.context, receiverOf(call))) return;
  const [events, selector, listener] = call.node.arguments;
  for (const event of eventsNamedBy(events))
    listen(call.context, call.node, receiverOf(call), event, call.op.args.at(-1)!, listener && constantOf(selector!));
}

function trigger(call: ApiCall): void {
  if (!isJquery(call.context, receiverOf(call))) return;
  for (const event of eventsNamedBy(call.node.arguments[0]))
    fire(call, event, call.name === 'trigger' ? 'jquery' : 'target');
}

/** `click()` fires the event, and jQuery's `click(listener)` listens for it. */
function methodOfEvent(call: ApiCall): void {
  const { context, node, op, name } = call;
  if (isJquery(context, receiverOf(call))) {
    if (op.args.length > 0) listen(context, node, receiverOf(call), name, op.args.at(-1)!);
    else fire(call, name, 'jquery');
  } else if (op.args.length === 0 || name === 'focus') {
    for (const event of FIRED[name] ?? []) fire(call, event, BUBBLING.test(event) ? 'page' : 'target');
  }
}

export const EVENT_METHODS: [string, SpellOut][] = [
  ...each(`${JQUERY_SHORTHANDS} requestSubmit reset`, methodOfEvent),
  ...each('trigger triggerHandler', trigger),
  ['addEventListener', addEventListener],
  ['dispatchEvent', dispatchEvent],
  ['on', on],
];
