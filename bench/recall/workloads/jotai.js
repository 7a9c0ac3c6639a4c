import { nest } from './nest.js';
import { atom, createStore } from 'jotai/vanilla';

const source = atom(0);
const derived = nest(source, (inner) =>
  atom(
    (get) => get(inner) + 1,
    (_, set, value) => set(inner, value),
  ),
);
const store = createStore();
const stop = store.sub(derived, () => {});
store.set(derived, 1);
store.get(derived);
stop();
