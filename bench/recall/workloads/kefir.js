import { nest } from './nest.js';
import Kefir from '../node_modules/kefir/dist/kefir.js';

const ignore = () => {};
let emitter;
const source = Kefir.stream((given) => void (emitter = given));
const last = nest(source, (above) => above.map((item) => item + 1).filter(Boolean));
last.onValue(ignore);
emitter.emit(1);
last.offValue(ignore);
nest(source, (above) => Kefir.merge([above, Kefir.never()]).toProperty()).onAny(ignore);
emitter.error('stop');
emitter.end();
nest(Kefir.constant(1), (above) => Kefir.combine([above], (item) => item)).onValue(ignore);
