import { nest } from './nest.js';
import { createInjector } from '../node_modules/typed-inject/dist/src/index.js';

const root = createInjector();
function chain(provide) {
  return nest([root.provideValue('part0', 1), 'part0'], ([injector, below], level) => [
    provide(injector, `part${level + 1}`, below),
    `part${level + 1}`,
  ]);
}
const [byFactory, last] = chain((injector, token, below) =>
  injector.provideFactory(
    token,
    Object.assign((part) => part, { inject: [below] }),
  ),
);
byFactory.resolve(last);
byFactory.resolve('part0');
const [byClass] = chain((injector, token, below) =>
  injector.provideClass(
    token,
    class {
      static inject = [below];
    },
  ),
);
byClass.resolve(last);
await root.dispose();
