import { nest } from './nest.js';
import mingo from '../node_modules/mingo/cjs/index.js';
import '../node_modules/mingo/cjs/init/system.js';

const document = nest({ a: 1 }, (a) => ({ a }));
const path = nest('a', (inner) => `a.${inner}`);
mingo
  .find(
    [document],
    nest({ [path]: 1 }, (inner) => ({ $or: [inner] })),
    { [path]: 1 },
  )
  .all();
mingo.find([document], { a: structuredClone(document.a) }).all();
mingo.aggregate([document], [{ $project: { sum: nest(1, (inner) => ({ $add: [inner, 1] })) } }]);
mingo.aggregate(
  [document],
  nest([], (stages) => [...stages, { $match: {} }, { $addFields: { b: 1 } }]),
);
mingo.aggregate([document, document], [{ $group: { _id: '$a' } }]);
mingo.aggregate(
  [document],
  nest([{ $limit: 1 }], (inner) => [{ $facet: { inner } }]),
);
