import { nest } from './nest.js';
import stream from '../node_modules/highland/lib/index.js';

const ignore = () => {};
nest(stream([1, 2]), (source) => source.map((item) => item + 1)).toArray(ignore);
nest(stream([1, 2]), (source) => source.filter(Boolean).take(2)).each(ignore);
nest(stream([1]), (source) => stream([0]).concat(source)).toArray(ignore);
stream(nest([1], (inner) => [inner]))
  .flatten()
  .toArray(ignore);

const source = stream();
const last = nest(source, (above) => above.fork().tap(ignore));
last.each(ignore);
source.write(1);
last.pause();
last.destroy();

const observed = stream([1]);
nest(observed, (above) => above.observe()).each(ignore);
observed.resume();

const count = nest(0, (sum) => sum + 1);
nest(stream.ncurry(count, ignore), (partial) => partial(1));
