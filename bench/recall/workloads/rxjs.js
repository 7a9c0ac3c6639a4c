import { nest } from './nest.js';
import { concat, map, mergeMap, of, Subject, Subscription } from '../node_modules/rxjs/dist/esm/index.js';

nest(of(1), (inner) => inner.pipe(map((n) => n + 1))).subscribe();
nest(of(1), (inner) => concat(inner, of(2)).pipe(mergeMap((n) => of(n)))).subscribe();

const head = new Subject();
nest(head, (previous) => {
  const next = new Subject();
  previous.subscribe(next);
  return next;
});
head.next(1);
head.complete();

nest(new Subscription(), (inner) => {
  const outer = new Subscription();
  outer.add(inner);
  return outer;
}).unsubscribe();
