/** Names for globals and external modules. A module's path ends in a colon: `react:.memo`. */
import type { Behaviour } from './behaviour.js';
import { BUILTINS } from './table.js';

/** The path of whatever an unknown external function returns. */
export const OPAQUE = '(external)';
/** The same for objects of Node or the browser, which run no callback at once. */
export const OF_PLATFORM = '(platform)';

const ALIASES: Record<string, string> = {
  window: 'globalThis',
  self: 'globalThis',
  global: 'globalThis',
  $: 'jquery:',
  jQuery: 'jquery:',
  'jquery:.fn': 'jquery:.prototype',
  'timers:': 'globalThis',
  'process:': 'process',
  'events:': 'EventEmitter',
  'EventEmitter.EventEmitter': 'EventEmitter',
  'WeakMap.prototype': 'Map.prototype',
  'WeakSet.prototype': 'Set.prototype',
  'TypeError.prototype': 'Error.prototype',
  'RangeError.prototype': 'Error.prototype',
};

const FRAMEWORKS: [RegExp, string][] = [
  [/^solid-js(\/|$)/, 'solid'],
  [/^socket\.io(-client)?$/, 'sockets'],
  // Like `node:test`, they collect what they are handed, and run it later.
  [/^(vitest|@jest\/globals|bun:test|@playwright\/test)$/, 'test'],
  [/^axios$/, 'axios'],
  [/^pinia$/, 'pinia'],
  [/^mobx(-react(-lite)?)?$/, 'mobx'],
  [/^@angular\/core(\/|$)/, 'angular'],
  [/^jquery(\/|$)/, 'jquery'],
  [/^@preact\/signals(-core|-react)?$/, 'signals'],
  [/^(p?react|react-dom)(\/|$)/, 'react'],
  [/^(vue|@vue\/(runtime-\w+|reactivity|server-renderer))(\/|$)/, 'vue'],
  [/^#app\/components\/client-only$/, 'vue'],
  [/^svelte(\/|$)/, 'svelte'],
];

/** Packages that the table describes better than their code does. */
export function isDescribed(specifier: string): boolean {
  return FRAMEWORKS.some(([pattern]) => pattern.test(specifier));
}

const canonical = (path: string): string => (Object.hasOwn(ALIASES, path) ? ALIASES[path]! : path);

/** `lodash/each` and `lodash.throttle` are one function each. */
const UTILITIES = /^(?:lodash(?:-es)?|underscore|es-toolkit(?:\/compat)?)(?:[/.](\w+)(?:\.js)?)?$/;

export function externalPath(specifier: string): string {
  const [utilities, single] = UTILITIES.exec(specifier) ?? [];
  if (utilities && single === undefined) return 'lodash:';
  if (utilities && BUILTINS.has(`lodash:.${single}`)) return `lodash:.${single}`;
  const name = FRAMEWORKS.find(([pattern]) => pattern.test(specifier))?.[1] ?? specifier.replace(/^node:/, '');
  return canonical(`${name}:`);
}

const OWNERS = new Set([...BUILTINS.keys()].map((path) => path.slice(0, Math.max(0, path.lastIndexOf('.')))));
const LANGUAGE_PROTOTYPE = /^(Array|Map|Set|Promise|Iterator|Function|Object|String|Number|Error)\.prototype$/;

function eventMethod(name: string): string | undefined {
  return [`EventEmitter.prototype.${name}`, `EventTarget.prototype.${name}`].find((path) => BUILTINS.has(path));
}

/** The native that a property of another is, where that could matter. */
export function childPath(parent: string, name: string): string | undefined {
  if (parent === 'globalThis')
    return eventMethod(name)?.startsWith('EventTarget') ? eventMethod(name) : canonical(name);
  const path = canonical(`${parent}.${name}`);
  if (BUILTINS.has(path) || OWNERS.has(path) || path === 'EventEmitter') return path;
  if (parent === OPAQUE || parent === OF_PLATFORM || LANGUAGE_PROTOTYPE.test(parent) || /^[@#]|^[gs]et /.test(name))
    return undefined;
  if (parent.endsWith('.prototype') || parent === 'process' || parent === 'document') return eventMethod(name);
  if (name === 'call' || name === 'apply' || name === 'bind') return `Function.prototype.${name}`;
  if (name === 'prototype') return path;
  if (name === 'default' && (parent.endsWith(':') || parent === 'EventEmitter' || parent.startsWith('lodash:')))
    return parent;
  const isNearModule = parent.includes(':') && parent.slice(parent.indexOf(':')).split('.').length <= 2;
  return isNearModule ? path : undefined;
}

/** Node's modules for input and output, and Socket.IO, whose events come over the network too. */
const NODE_MODULE =
  /^(fs|net|tls|dns|http[s2]?|zlib|stream|crypto|child_process|readline|dgram|worker_threads|cluster|test|sockets)(\/\w+)?:/;
const PLATFORM_CLASS =
  /^(Date|RegExp|URL(SearchParams)?|Headers|Request|Response|FormData|Blob|File(Reader)?|Image|Audio|(Shared)?Worker|WebSocket|XMLHttpRequest|AbortController|(Broadcast|Message)Channel|Path2D|DOM\w+)$/;
const INERT =
  /^([A-Z]\w*|parse(Int|Float)|is(NaN|Finite)|clear\w+|cancel\w+|structuredClone|(util|path|assert|os|url|buffer)(\/\w+)?:.*)$/;

/** What a function that the table does not have does with a function: undefined if nothing is known. */
export function defaultBehaviour(path: string): Behaviour | undefined {
  if (NODE_MODULE.test(path) || /^(react|vue|svelte|solid|pinia|signals|mobx|angular|jquery|axios):/.test(path))
    return { defers: [0, 1, 2, 3] };
  if (/^[A-Z]\w*Event$/.test(path)) return { special: 'newEvent' };
  if (PLATFORM_CLASS.test(path)) return { isPlatformClass: true };
  return INERT.test(path) ? {} : undefined;
}

export const isOfNode = (path: string): boolean => NODE_MODULE.test(path);

const BY_NAME = new Map<string, string>();
for (const owner of ['Array', 'String', 'Promise', 'EventEmitter', 'EventTarget', 'Map', 'Set', 'Function']) {
  const prefix = `${owner}.prototype.`;
  for (const path of BUILTINS.keys()) {
    if (path.startsWith(prefix) && !BY_NAME.has(path.slice(prefix.length)))
      BY_NAME.set(path.slice(prefix.length), path);
  }
}

/** The built-in that a method of an unknown receiver most likely is. */
export function methodNamed(name: string): string | undefined {
  return BY_NAME.get(name);
}

/** Names that so many built-in and foreign objects have that the name alone says nothing. */
const COMMON = new Set(
  (
    'constructor length value hasOwnProperty toString valueOf connect disconnect dispose destroy toJSON test exec match matchAll search split trim charAt substring startsWith endsWith normalize ' +
    'next return throw write read end close open log warn error info debug append remove focus blur abort start stop ' +
    'getAttribute setAttribute removeAttribute appendChild removeChild insertBefore contains resolve reject'
  ).split(' '),
);

export function isBuiltinName(name: string): boolean {
  return COMMON.has(name) || BY_NAME.has(name);
}

const DEFERS =
  /(timeout|interval|animationframe|idlecallback|tick|immediate|microtask|(debounce|schedule)\w*|defer|delay|later)(fn)?$/i;

const REGISTERS =
  /(^|\.)(on|once|of|off|on[A-Z]\w*|(add|remove|prepend|use)\w*(Listener|Handler)s?|listen(To(Once)?)?|stopListening|atom|register\w*|un(subscribe|register|bind|listen|observe|watch)|disconnect)$/;

/** By wide convention, a function of this name keeps a function or lets go of one, and does not run it at once. */
export const onlyRegisters = (name: string): boolean => REGISTERS.test(name) || DEFERS.test(name);

/** `isEqual` and `assert` look at a function, and do not run it. */
export const onlyTests = (name: string): boolean => /(^|[./])(is[A-Z]\w*|assert|invariant)$/.test(name);

/** A function makes objects of its own kind, and a method those of its receiver's. */
export const prototypeMadeBy = (path: string): string => `${path.replace(/\.prototype\.\w+$/, '')}.prototype`;

/** `map`, `Array.from`, `useMemo`. */
export function displayName(path: string): string {
  return path.replace(/^.*(\.prototype\.|:\.)/, '').replace(/:$/, '');
}
