/** What the APIs of ECMAScript, the DOM, Node and the component libraries do with the functions they are handed. */
import { Kind } from '../flow/things.js';
import { type Behaviour, each, type Table } from './behaviour.js';

const ARRAY = 'Array.prototype';
const ITERATOR = 'Iterator.prototype';
const visits: Behaviour = { runs: [0], passes: ['items', 'none', 'self'], on: 'arg1' };
const sorts: Behaviour = { runs: [0], passes: ['items', 'items'] };

function sequence(owner: string, makes: Kind): Table {
  return {
    ...each(owner, 'forEach some every findIndex findLastIndex', visits),
    ...each(owner, 'find findLast', { ...visits, returns: ['items'] }),
    ...each(owner, 'map', { ...visits, makes, returns: ['result'] }),
    ...each(owner, 'flatMap', { ...visits, makes, returns: ['flat result'] }),
    ...each(owner, 'filter', { ...visits, makes, returns: ['items'] }),
    ...each(owner, 'reduce reduceRight', { runs: [0], passes: ['result', 'items'], returns: ['result'] }),
  };
}

const COLLECTIONS: Table = {
  ...sequence(ARRAY, Kind.Array),
  ...each(ARRAY, 'push unshift', { stores: ['rest0'] }),
  ...each(ARRAY, 'fill', { stores: ['arg0'], returns: ['self'] }),
  ...each(ARRAY, 'pop shift at', { returns: ['items'] }),
  ...each(ARRAY, 'splice', { stores: ['rest2'], makes: Kind.Array, returns: ['items'] }),
  ...each(ARRAY, 'slice toReversed', { makes: Kind.Array, returns: ['items'] }),
  ...each(ARRAY, 'toSpliced with', { makes: Kind.Array, returns: ['items', 'rest1'] }),
  ...each(ARRAY, 'concat', { makes: Kind.Array, returns: ['items', 'flat rest0'] }),
  ...each(ARRAY, 'flat', { makes: Kind.Array, returns: ['flat items'] }),
  ...each(ARRAY, 'reverse copyWithin', { stores: ['items'], returns: ['self'] }),
  ...each(ARRAY, 'sort', { ...sorts, returns: ['self'] }),
  ...each(ARRAY, 'toSorted', { ...sorts, makes: Kind.Array, returns: ['items'] }),
  ...each(ARRAY, 'join toString', { converts: 'items' }),
  ...each(ARRAY, 'indexOf lastIndexOf includes keys', {}),
  ...each(ARRAY, 'values @@iterator', { makes: Kind.Iterator, returns: ['items'] }),
  ...each(ARRAY, 'entries', { special: 'entries' }),
  ...each('Array', 'from fromAsync', {
    runs: [1],
    passes: ['items0'],
    makes: Kind.Array,
    returns: ['items0', 'result'],
  }),
  ...each('', 'Array Array.of', { makes: Kind.Array, returns: ['rest0'] }),

  ...sequence(ITERATOR, Kind.Iterator),
  ...each(ITERATOR, 'take drop @@iterator @@asyncIterator', { returns: ['self'] }),
  ...each(ITERATOR, 'toArray', { makes: Kind.Array, returns: ['items'] }),
  ...each(ITERATOR, 'next', { special: 'next' }),
  ...each(ITERATOR, 'return throw', {}),
  'Iterator.from': { makes: Kind.Iterator, returns: ['items0'] },

  ...each('', 'Map WeakMap', { special: 'newMap' }),
  'Map.prototype.get': { special: 'getEntry' },
  'Map.prototype.set': { special: 'setEntry', returns: ['self'] },
  'Map.prototype.forEach': { ...visits, passes: ['items', 'keys', 'self'] },
  'Map.prototype.values': { makes: Kind.Iterator, returns: ['items'] },
  'Map.prototype.keys': { makes: Kind.Iterator, returns: ['keys'] },
  ...each('Map.prototype', 'entries @@iterator', { returns: ['self'] }),
  ...each('Map.prototype', 'has delete clear', {}),
  ...each('', 'Set WeakSet', { makes: Kind.Set, returns: ['items0'] }),
  'Set.prototype.add': { stores: ['arg0'], returns: ['self'] },
  'Set.prototype.forEach': { ...visits, passes: ['items', 'items', 'self'] },
  ...each('Set.prototype', 'values keys @@iterator', { makes: Kind.Iterator, returns: ['items'] }),
  ...each('Set.prototype', 'union intersection difference', { makes: Kind.Set, returns: ['items', 'items0'] }),
  ...each('Set.prototype', 'has delete clear', {}),
  ...each('', 'Object.groupBy Map.groupBy', { runs: [1], passes: ['items0'] }),
};

const REFLECTION: Table = {
  'Function.prototype.call': { special: 'call' },
  'Function.prototype.apply': { special: 'apply' },
  'Function.prototype.bind': { special: 'bind' },
  'Function.prototype.toString': {},
  ...each('', 'Object Object.freeze Object.seal Object.preventExtensions', { returns: ['arg0'] }),
  'Object.assign': { special: 'assign', returns: ['arg0'] },
  'Object.create': { special: 'create' },
  ...each('', 'Object.defineProperty Reflect.defineProperty', { special: 'defineProperty', returns: ['arg0'] }),
  'Object.defineProperties': { special: 'defineProperties', returns: ['arg0'] },
  ...each('', 'Object.getOwnPropertyDescriptor Reflect.getOwnPropertyDescriptor', { special: 'describe' }),
  'Object.getOwnPropertyDescriptors': { special: 'describeAll' },
  ...each('', 'Object.getPrototypeOf Reflect.getPrototypeOf', { special: 'getPrototypeOf' }),
  ...each('', 'Object.setPrototypeOf Reflect.setPrototypeOf', { special: 'setPrototypeOf', returns: ['arg0'] }),
  'Object.values': { makes: Kind.Array, returns: ['values0'] },
  'Object.entries': { special: 'entries' },
  'Object.fromEntries': { special: 'fromEntries' },
  'Reflect.apply': { special: 'Reflect.apply' },
  'Reflect.construct': { special: 'Reflect.construct' },
  'Reflect.get': { special: 'Reflect.get' },
  'Reflect.set': { special: 'Reflect.set' },
  Proxy: { special: 'newProxy' },
};

const TEXT: Table = {
  String: { converts: 'arg0' },
  ...each('String.prototype', 'replace replaceAll', { runs: [1] }),
  'JSON.stringify': { special: 'stringify', runs: [1], passes: ['none', 'arg0'] },
  'JSON.parse': { runs: [1] },
  'Error.prototype.toString': { special: 'errorToString' },
  ...each('', 'TextEncoder TextDecoder DataView DOMParser XMLSerializer', { isPlatformClass: true }),
  ...each('Intl', 'Collator DateTimeFormat DisplayNames DurationFormat ListFormat', { isPlatformClass: true }),
  ...each('Intl', 'NumberFormat PluralRules RelativeTimeFormat Segmenter', { isPlatformClass: true }),
};

const SCHEDULING: Table = {
  Promise: { special: 'newPromise' },
  'Promise.resolve': { makes: Kind.Promise, returns: ['settled arg0'] },
  ...each('Promise', 'race any', { makes: Kind.Promise, returns: ['settled items0'] }),
  ...each('Promise', 'all allSettled', { makes: Kind.Promise, returns: ['arg0'] }),
  'Promise.try': { runs: [0], passes: ['arg1', 'arg2'], makes: Kind.Promise, returns: ['settled result'] },
  'Promise.prototype.then': { defers: [0, 1], passes: ['items'], makes: Kind.Promise, returns: ['settled result'] },
  ...each('Promise.prototype', 'catch finally', {
    defers: [0],
    makes: Kind.Promise,
    returns: ['items', 'settled result'],
  }),
  ...each('', 'setTimeout setInterval', { defers: [0], passes: ['arg2', 'arg3'] }),
  ...each('', 'setImmediate process.nextTick', { defers: [0], passes: ['arg1', 'arg2', 'arg3'] }),
  ...each('', 'queueMicrotask requestAnimationFrame requestIdleCallback scheduler.postTask', { defers: [0] }),
  ...each('', 'MutationObserver ResizeObserver IntersectionObserver PerformanceObserver FinalizationRegistry', {
    defers: [0],
  }),
};

const EVENTS: Table = {
  ...each('', 'EventEmitter EventTarget', { makes: Kind.Object }),
  ...each('EventEmitter.prototype', 'on once addListener prependListener prependOnceListener', {
    special: 'listen',
    defers: [1],
    returns: ['self'],
  }),
  ...each('EventEmitter.prototype', 'off removeListener removeAllListeners setMaxListeners', { returns: ['self'] }),
  'EventEmitter.prototype.emit': { special: 'emit' },
  'EventTarget.prototype.addEventListener': { special: 'listen', defers: [1] },
  'EventTarget.prototype.removeEventListener': {},
  'EventTarget.prototype.dispatchEvent': { special: 'dispatchEvent' },
  Event: { special: 'newEvent' },
};

const NODE: Table = {
  'util:.inherits': { special: 'inherits' },
  ...each('util:', 'promisify callbackify deprecate', { returns: ['arg0'] }),
  ...each('assert:', 'throws doesNotThrow', { runs: [0] }),
};

const COMPONENTS: Table = {
  ...each('react:', 'createElement jsx jsxs jsxDEV h', { special: 'render' }),
  ...each('react:', 'memo forwardRef useCallback useEffectEvent cache', { returns: ['arg0'] }),
  'react:.lazy': { special: 'lazy' },
  'react:.useMemo': { runs: [0], returns: ['result'] },
  'react:.useRef': { special: 'ref' },
  ...each('react:', 'useState startTransition flushSync unstable_batchedUpdates', { runs: [0] }),
  ...each('react:', 'useEffect useLayoutEffect useInsertionEffect useReducer useActionState', { defers: [0] }),
  'react:.useImperativeHandle': { defers: [1] },
  'react:.useSyncExternalStore': { runs: [1], returns: ['result'] },
  ...each('react:.Children', 'map forEach', { runs: [1] }),

  ...each('vue:', 'h createVNode', { special: 'render' }),
  ...each('vue:', 'defineComponent reactive shallowReactive readonly markRaw toRaw', { returns: ['arg0'] }),
  'vue:.defineAsyncComponent': { special: 'lazy' },
  ...each('vue:', 'watchEffect watchPostEffect nextTick', { defers: [0] }),
  ...each('vue:', 'onMounted onUpdated onUnmounted onBeforeMount onBeforeUpdate onBeforeUnmount', { defers: [0] }),
  'vue:.computed': { special: 'computed' },
  'vue:.ref': { special: 'ref' },
  'vue:.watch': { defers: [0, 1] },

  ...each('svelte:', 'onMount onDestroy beforeUpdate afterUpdate', { defers: [0] }),
  'svelte:.untrack': { runs: [0], returns: ['result'] },
  ...each('', '$effect $effect.pre $derived.by', { defers: [0] }),
  ...each('', '$state $state.raw $derived $bindable', { returns: ['arg0'] }),

  // What these do with a function is their whole point.
  ...each('lodash:', 'debounce throttle', { special: 'defer' }),
};

export const BUILTINS: ReadonlyMap<string, Behaviour> = new Map(
  Object.entries({ ...COLLECTIONS, ...REFLECTION, ...TEXT, ...SCHEDULING, ...EVENTS, ...NODE, ...COMPONENTS }),
);
