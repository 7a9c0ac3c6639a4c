import { nest } from './nest.js';
import { and, createActor, createMachine, matchesState, not } from '../node_modules/xstate/dist/xstate.esm.js';

const guard = nest(
  () => true,
  (inner) => and([not(not(inner))]),
);
const leaf = { initial: 'off', states: { off: { on: { flip: { target: 'on', guard } } }, on: {} } };
const machine = createMachine(nest(leaf, (inner) => ({ initial: 'inner', states: { inner } })));
const actor = createActor(machine).start();
actor.send({ type: 'flip' });
const { value } = actor.getSnapshot();
matchesState(value, value);
machine.resolveState({ value });
JSON.stringify(machine.definition);
actor.stop();
