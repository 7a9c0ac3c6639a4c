import { nest } from './nest.js';
import awilix from '../node_modules/awilix/lib/awilix.js';

const { aliasTo, asClass, asFunction, asValue, createContainer } = awilix;
const container = createContainer();
function chain(seed, resolverOf) {
  container.register(`${seed}0`, asValue(1));
  return nest(`${seed}0`, (below, level) => {
    container.register(`${seed}${level + 1}`, resolverOf(below));
    return `${seed}${level + 1}`;
  });
}
container.resolve(chain('alias', aliasTo));
container.resolve(chain('made', (below) => asFunction((cradle) => cradle[below]).singleton()));
container.resolve(chain('classic', (below) => asFunction(new Function(below, 'return 1')).classic()));

const Heir = nest(
  class {
    constructor(alias0) {
      this.part = alias0;
    }
  },
  (Parent) => class extends Parent {},
);
container.build(asClass(Heir).classic());

const youngest = nest(container, (parent) => parent.createScope());
youngest.resolve('alias0');
youngest.hasRegistration('absent');
Object.keys(youngest.registrations);
await youngest.dispose();
