import { nest } from './nest.js';
import injection from '../node_modules/injection-js/injection.bundle.js';

const { ReflectiveInjector } = injection;
function chain(seed, providerOf) {
  const first = [{ provide: `${seed}0`, useValue: 1 }];
  return nest(first, (below, level) => [{ provide: `${seed}${level + 1}`, ...providerOf(below[0].provide) }, ...below]);
}
const made = chain('made', (below) => ({ useFactory: (part) => part, deps: [below] }));
const aliases = chain('alias', (below) => ({ useExisting: below }));
const injector = ReflectiveInjector.resolveAndCreate(nest([made, aliases], (inner) => [inner]));
injector.get(made[0].provide);
injector.get(aliases[0].provide);
nest(injector, (parent) => parent.resolveAndCreateChild([])).get('made0');
