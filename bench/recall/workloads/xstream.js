import { nest } from './nest.js';
import library from '../node_modules/xstream/index.js';

const stream = library.default;
const listener = { next() {}, error() {}, complete() {} };
const source = stream.create();
nest(source, (above) => above.map((item) => item + 1).filter(Boolean)).addListener(listener);
source.shamefullySendNext(1);
source.shamefullySendComplete();

const failing = stream.create();
nest(failing, (above) => stream.merge(above, stream.never()).take(5)).addListener(listener);
failing.shamefullySendError(new Error('stop'));
nest(stream.of(1), (above) => above.fold((sum) => sum, 0).remember()).addListener(listener);
