import { nest } from './nest.js';
import ko from '../node_modules/knockout/build/output/knockout-latest.debug.js';

const source = ko.observable(1);
nest(source, (above) => ko.computed(() => above() + 1));
source(2);
const sleeping = nest(source, (above) => ko.pureComputed(() => above() + 1));
sleeping();
source(3);
sleeping();
sleeping.subscribe(() => {}).dispose();
ko.toJS(nest(1, (inner) => ({ inner: ko.observable(inner) })));
