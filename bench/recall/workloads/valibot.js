import { nest } from './nest.js';
import * as v from '../node_modules/valibot/dist/index.mjs';

const objects = nest(v.optional(v.string(), 'x'), (inner) => v.object({ next: inner }));
v.parse(
  objects,
  nest('end', (next) => ({ next })),
);
v.getDefaults(objects);
v.getFallbacks(objects);
v.parse(
  nest(v.number(), (inner) => v.array(v.union([v.null(), inner]))),
  nest(1, (inner) => [inner]),
);
v.parse(
  nest(v.string(), (inner) => v.pipe(inner, v.trim())),
  'x',
);
const data = nest({ leaf: 1 }, (next) => ({ next }));
v.parse(v.intersect([v.any(), v.pipe(v.any(), v.transform(structuredClone))]), data);
