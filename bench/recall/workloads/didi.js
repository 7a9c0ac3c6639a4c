import { nest } from './nest.js';
import { Injector } from '../node_modules/didi/dist/index.js';

const module = { core: ['value', 1] };
const last = nest('core', (needed, level) => {
  module[`service${level}`] = ['factory', [needed, (value) => value]];
  return `service${level}`;
});
const injector = new Injector([nest(module, (inner) => ({ __depends__: [inner] }))]);
injector.get(last);
nest(injector, (parent) => parent.createChild([])).get('core');
