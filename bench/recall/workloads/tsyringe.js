import { nest } from './nest.js';
import '../node_modules/reflect-metadata/Reflect.js';
import tsyringe from '../node_modules/tsyringe/dist/cjs/index.js';

const { container, inject, injectAll, injectable } = tsyringe;
function chain(seed, providerOf) {
  container.register(`${seed}0`, { useValue: 1 });
  return nest(`${seed}0`, (below, level) => {
    container.register(`${seed}${level + 1}`, providerOf(below));
    return `${seed}${level + 1}`;
  });
}
function serviceOf(decorator) {
  class Service {
    constructor(part) {
      this.part = part;
    }
  }
  Reflect.defineMetadata('design:paramtypes', [Object], Service);
  decorator(Service, undefined, 0);
  injectable()(Service);
  return Service;
}
container.resolve(chain('one', (below) => ({ useClass: serviceOf(inject(below)) })));
container.resolve(chain('all', (below) => ({ useClass: serviceOf(injectAll(below)) })));
container.resolve(chain('alias', (below) => ({ useToken: below })));

const youngest = nest(container, (parent) => parent.createChildContainer());
youngest.resolve('one0');
youngest.resolveAll('one0');
youngest.isRegistered('one0', true);

const Base = serviceOf(inject('one0'));
const Heir = nest(Base, (Parent) => class extends Parent {});
Reflect.getMetadata('design:paramtypes', Heir);
Reflect.hasMetadata('design:paramtypes', Heir);
Reflect.getMetadataKeys(Heir);
