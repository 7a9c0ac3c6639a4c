import { nest } from './nest.js';
import {
  autorun,
  compareStructural,
  computed,
  observable,
  runInAction,
  toJS,
} from '../node_modules/mobx/dist/mobx.mjs';
import { getDependencyTree, getObserverTree } from '../node_modules/mobx/dist/mobx.mjs';

const state = () => nest({ leaf: 1 }, (inner) => ({ list: [inner] }));
toJS(observable(state()));
compareStructural(state(), state());

const source = observable.box(0);
const derived = nest(source, (inner) => computed(() => inner.get() + 1));
const stop = autorun(() => derived.get());
runInAction(() => source.set(1));
getDependencyTree(derived);
getObserverTree(source);
stop();
