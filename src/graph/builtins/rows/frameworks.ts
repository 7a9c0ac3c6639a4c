/**
 * The component and signal libraries. A function of theirs that has no row runs its callbacks later, as lifecycle hooks
 * and effects do. What depends on how a call is written is in `summary/apis`.
 */
import { type Behaviour, each, Kind, type Table } from '../behaviour.js';

const runsFirst: Behaviour = { runs: [0], surely: true };
const givesResult: Behaviour = { ...runsFirst, returns: ['result'] };
const givesFirst: Behaviour = { returns: ['arg0'] };

const REACT: Table = {
  ...each('react:', 'createElement jsx jsxs jsxDEV h', { special: 'render' }),
  ...each('react:', 'memo forwardRef useCallback useEffectEvent cache useDeferredValue', givesFirst),
  'react:.lazy': { special: 'lazy' },
  'react:.useRef': { special: 'ref' },
  ...each('react:', 'useMemo flushSync unstable_batchedUpdates', givesResult),
  ...each('react:', 'useState startTransition act', runsFirst),
  ...each('react:', 'useEffect useLayoutEffect useInsertionEffect useActionState', { defers: [0] }),
  'react:.useReducer': { runs: [2], defers: [0], passes: ['arg1'], surely: true },
  'react:.useImperativeHandle': { defers: [1] },
  'react:.useSyncExternalStore': { runs: [1], defers: [0], returns: ['result'], surely: true },
  ...each('react:.Children', 'map forEach', { runs: [1] }),
};

/** With no owner, these are the globals of a project that imports them automatically. */
function vueReactivity(owner: string): Table {
  return {
    ...each(owner, 'defineComponent reactive shallowReactive readonly shallowReadonly markRaw toRaw', givesFirst),
    ...each(owner, 'unref toValue', givesFirst),
    ...each(owner, 'defineAsyncComponent', { special: 'lazy' }),
    ...each(owner, 'computed toRef', { special: 'computed' }),
    ...each(owner, 'ref shallowRef', { special: 'ref' }),
    ...each(owner, 'watch', { defers: [0, 1] }),
    ...each(owner, 'watchSyncEffect', runsFirst),
    ...each(owner, 'customRef', {}),
    ...each(owner, 'watchEffect watchPostEffect nextTick onScopeDispose onWatcherCleanup', { defers: [0] }),
    ...each(owner, 'onMounted onUpdated onUnmounted onBeforeMount onBeforeUpdate onBeforeUnmount', { defers: [0] }),
    ...each(owner, 'onActivated onDeactivated onErrorCaptured onServerPrefetch', { defers: [0] }),
  };
}

const VUE: Table = {
  ...vueReactivity('vue:'),
  ...vueReactivity(''),
  ...each('vue:', 'h createVNode', { special: 'render' }),
  ...each('vue:', 'withModifiers withKeys withCtx', givesFirst),
  ...each('vue:', 'effect withAsyncContext', runsFirst),
  ...each('vue:', 'proxyRefs createClientOnly', givesFirst),
  ...each('vue:', 'callWithErrorHandling callWithAsyncErrorHandling', { runs: [0], returns: ['result'] }),
  'vue:.withMemo': { runs: [1], returns: ['result'] },
  'vue:.renderList': { runs: [1], passes: ['items0'] },
  ...each('vue:', 'effectScope createApp createSSRApp', { makes: Kind.Object }),
  ...each('vue:', 'effectScope.prototype.run createApp.prototype.runWithContext', givesResult),
  'vue:.createSSRApp.prototype.runWithContext': givesResult,
  ...each('', 'defineStore pinia:.defineStore', {}),
};

const SVELTE: Table = {
  ...each('svelte:', 'onMount onDestroy beforeUpdate afterUpdate', { defers: [0] }),
  ...each('svelte:', 'untrack flushSync', givesResult),
  ...each('svelte:', 'run fork toStore', runsFirst),
  'svelte:.hydratable': { runs: [1], returns: ['result'] },
  ...each('svelte:', 'once self trusted preventDefault stopPropagation stopImmediatePropagation', givesFirst),
  ...each('svelte:', 'mount hydrate render', { special: 'render' }),
  ...each('', '$effect $derived.by', { defers: [0] }),
  ...each('', '$effect.pre $effect.root', runsFirst),
  ...each('', '$state $state.raw $derived $bindable', givesFirst),
  // A store queues the subscribers of a `set` that is made by one of them, so that is no deeper on the stack.
  ...each('svelte:', 'writable readable derived', { defers: [1], makes: Kind.Object }),
  ...each('svelte:', 'writable.prototype.subscribe readable.prototype.subscribe', runsFirst),
  ...each('svelte:', 'writable.prototype.update derived.prototype.subscribe', runsFirst),
  'svelte:.writable.prototype.set': {},
};

const SOLID: Table = {
  ...each('solid:', 'createRoot untrack batch', givesResult),
  ...each('solid:', 'createMemo createComputed createRenderEffect createSelector children', runsFirst),
  ...each('solid:', 'render hydrate renderToString', runsFirst),
  'solid:.catchError': { runs: [0], defers: [1], returns: ['result'] },
  'solid:.runWithOwner': { runs: [1], returns: ['result'], surely: true },
  'solid:.createDeferred': runsFirst,
  'solid:.from': { runs: [0] },
  'solid:.modifyMutable': { runs: [1], passes: ['arg0'], surely: true },
  'solid:.createResource': { runs: [0, 1] },
  ...each('solid:', 'mapArray indexArray', { runs: [0, 1] }),
  'solid:.on': { returns: ['arg1'] },
  ...each('solid:', 'produce mergeProps createMutable unwrap', givesFirst),
  ...each('solid:', 'createSignal createStore', {}),
  'solid:.createComponent': { special: 'render' },
  'solid:.lazy': { special: 'lazy' },
};

const SIGNALS: Table = {
  ...each('signals:', 'signal useSignal', { special: 'ref' }),
  ...each('signals:', 'computed useComputed', { special: 'computed' }),
  ...each('signals:', 'batch untracked', givesResult),
  'signals:.effect': runsFirst,
  ...each('signals:', 'action createModel', givesFirst),
};

/** A reaction that starts inside an action waits for that to end, so none is sure to run. */
const MOBX: Table = {
  ...each('mobx:', 'runInAction transaction untracked', givesResult),
  'mobx:.autorun': { runs: [0] },
  'mobx:.reaction': { runs: [0], defers: [1] },
  'mobx:.when': { runs: [0], defers: [1] },
  ...each('mobx:', 'action flow', { returns: ['rest0'] }),
  ...each('mobx:', 'observable makeObservable makeAutoObservable extendObservable toJS flowResult', givesFirst),
  ...each('mobx:', 'observable.object observable.array observer', givesFirst),
  'mobx:.observable.map': { special: 'newMap' },
  'mobx:.observable.set': { makes: Kind.Set, returns: ['items0'] },
  ...each('mobx:', 'useLocalObservable useObserver', givesResult),
  'mobx:.computed': {},
};

/** To read a computed signal is to call its function. */
const ANGULAR: Table = {
  ...each('angular:', 'computed linkedSignal', givesFirst),
  ...each('angular:', 'signal model', { makes: Kind.Object }),
  ...each('angular:', 'signal.prototype.update model.prototype.update untracked', givesResult),
  ...each('angular:', 'signal.prototype.set model.prototype.set inject forwardRef', {}),
  'angular:.runInInjectionContext': { runs: [1], returns: ['result'], surely: true },
};

const chains: Behaviour = { returns: ['self'] };

const JQUERY: Table = {
  'jquery:': { defers: [0], makes: Kind.Object },
  ...each('jquery:', 'each grep map', { runs: [1], passes: ['items0', 'items0'] }),
  'jquery:.Deferred': { runs: [0] },
  'jquery:.proxy': givesFirst,
  'jquery:.extend': { special: 'assign', returns: ['arg0'] },
  ...each('jquery:.prototype', 'each map filter not is text html val append prepend before after', {
    ...chains,
    runs: [0],
  }),
  ...each('jquery:.prototype', 'addClass removeClass toggleClass wrap wrapInner replaceWith', { ...chains, runs: [0] }),
  ...each('jquery:.prototype', 'attr prop css', { ...chains, runs: [1] }),
  ...each('jquery:.prototype', 'find children parent parents closest siblings next prev first last eq add end clone', {
    makes: Kind.Object,
  }),
  ...each('jquery:.prototype', 'off empty remove detach appendTo prependTo removeAttr trigger', chains),
  ...each(
    'jquery:.prototype',
    'on one bind delegate ready hover click dblclick change submit focus blur scroll resize keyup keydown',
    { ...chains, defers: [0, 1, 2, 3] },
  ),
  ...each('jquery:.prototype', 'animate show hide toggle fadeIn fadeOut fadeTo slideUp slideDown slideToggle load', {
    ...chains,
    defers: [0, 1, 2, 3],
  }),
};

const requests: Behaviour = { special: 'request', makes: Kind.Promise };

const AXIOS: Table = {
  'axios:': requests,
  ...each('axios:', 'request get delete head options post put patch postForm putForm patchForm', requests),
  'axios:.create': { special: 'newClient' },
  ...each('axios:.interceptors', 'request.use response.use', { special: 'intercept' }),
};

export const FRAMEWORKS: Table = {
  ...REACT,
  ...VUE,
  ...SVELTE,
  ...SOLID,
  ...SIGNALS,
  ...MOBX,
  ...ANGULAR,
  ...JQUERY,
  ...AXIOS,
};
