import { nest } from './nest.js';
import { proxy, snapshot, subscribe } from 'valtio/vanilla';
import { deepClone } from 'valtio/vanilla/utils';

const leaf = proxy({ count: 0 });
const state = proxy(nest(leaf, (inner) => ({ inner })));
const stop = subscribe(state, () => {}, true);
leaf.count++;
snapshot(state);
stop();
deepClone(nest(1, (inner) => ({ inner })));
