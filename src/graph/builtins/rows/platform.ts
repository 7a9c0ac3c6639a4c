/** Events, the DOM and Node. What depends on how a call is written is in `summary/apis`. */
import { each, Kind, type Table } from '../behaviour.js';

const EVENTS: Table = {
  ...each('', 'EventEmitter EventTarget', { makes: Kind.Object }),
  ...each('EventEmitter.prototype', 'on once addListener prependListener prependOnceListener', {
    special: 'listen',
    defers: [1],
    returns: ['self'],
  }),
  ...each('EventEmitter.prototype', 'off removeListener removeAllListeners setMaxListeners', { returns: ['self'] }),
  ...each('EventEmitter.prototype', 'listenerCount eventNames getMaxListeners', {}),
  'EventEmitter.prototype.emit': { special: 'emit' },
  'EventTarget.prototype.addEventListener': { special: 'listen', defers: [1] },
  'EventTarget.prototype.removeEventListener': {},
  'EventTarget.prototype.dispatchEvent': { special: 'dispatchEvent' },
  Event: { special: 'newEvent' },
};

const DOM: Table = {
  ...each('document', 'createElement createElementNS querySelector getElementById', {
    makes: Kind.Object,
    isPlatformClass: true,
  }),
  ...each('', 'document.startViewTransition navigator.locks.request', { defers: [0, 1, 2] }),
  ...each('customElements', 'define get whenDefined', {}),
};

const NODE: Table = {
  // Handed a function, it is that of AMD.
  require: { defers: [1, 2] },
  'util:.inherits': { special: 'inherits' },
  ...each('util:', 'promisify callbackify deprecate', { returns: ['arg0'] }),
  ...each('assert:', 'throws doesNotThrow rejects doesNotReject', { runs: [0] }),
  ...each('', 'performance.timerify perf_hooks:.performance.timerify', { returns: ['arg0'] }),
  ...each('async_hooks:', 'AsyncLocalStorage AsyncResource', { makes: Kind.Object }),
  'async_hooks:.AsyncResource.prototype.runInAsyncScope': {
    runs: [0],
    on: 'arg1',
    passes: ['arg2', 'arg3'],
    returns: ['result'],
    surely: true,
  },
  'async_hooks:.AsyncLocalStorage.prototype.run': {
    runs: [1],
    passes: ['arg2', 'arg3'],
    returns: ['result'],
    surely: true,
  },
  'async_hooks:.AsyncLocalStorage.prototype.exit': { runs: [0], passes: ['arg1', 'arg2'], returns: ['result'] },
  ...each('async_hooks:', 'AsyncLocalStorage.bind AsyncResource.bind', { returns: ['arg0'] }),
};

export const PLATFORM: Table = { ...EVENTS, ...DOM, ...NODE };
