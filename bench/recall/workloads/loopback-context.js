import { nest } from './nest.js';
import library from '../node_modules/@loopback/context/dist/index.js';

const { Context, inject, createProxyWithInterceptors, invokeInterceptors } = library;
const root = new Context('root');
root.bind('value').to(1).tag('number');
const leaf = nest(root, (parent, level) => new Context(parent, `level${level}`));
leaf.getSync('value');
leaf.isBound('value');
leaf.getOwnerContext('value');
leaf.find('val*');
leaf.findByTag('number');
leaf.getScopedContext('Application');
leaf.isVisibleTo(root);
leaf.inspect();
const service = nest('value', (needed, level) => {
  class Service {}
  inject(needed)(Service, undefined, 0);
  return root.bind(`service${level}`).toClass(Service).key;
});
root.getSync(service);
root.getSync(nest('value', (other, level) => root.bind(`alias${level}`).toAlias(other).key));
const steps = nest([], (others) => [...others, (_, next) => next()]);
invokeInterceptors(root, steps);
createProxyWithInterceptors({ run() {} }, root).run();
