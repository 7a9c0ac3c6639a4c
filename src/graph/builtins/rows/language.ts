/** Reflection, text, promises and timers. */
import { each, Kind, type Table } from '../behaviour.js';

const REFLECTION: Table = {
  'Function.prototype.call': { special: 'call' },
  'Function.prototype.apply': { special: 'apply' },
  'Function.prototype.bind': { special: 'bind' },
  'Function.prototype.toString': {},
  Object: { special: 'newObject', returns: ['arg0'] },
  ...each('', 'Object.freeze Object.seal Object.preventExtensions', { returns: ['arg0'] }),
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
  Promise: { special: 'newPromise', surely: true },
  'Promise.resolve': { makes: Kind.Promise, returns: ['settled arg0'] },
  ...each('Promise', 'race any', { makes: Kind.Promise, returns: ['settled items0'] }),
  ...each('Promise', 'all allSettled', { makes: Kind.Promise, returns: ['arg0'] }),
  'Promise.try': {
    runs: [0],
    surely: true,
    passes: ['arg1', 'arg2'],
    makes: Kind.Promise,
    returns: ['settled result'],
  },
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

export const LANGUAGE: Table = { ...REFLECTION, ...TEXT, ...SCHEDULING };
