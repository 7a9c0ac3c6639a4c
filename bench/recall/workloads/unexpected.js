import { nest } from './nest.js';
import expect from '../node_modules/unexpected/build/lib/index.js';

const make = (core) => nest(core, (inner) => ({ inner }));
expect(make(1), 'to equal', make(1));
expect(make(1), 'to satisfy', make(1));
nest(expect, (parent) => parent.child())(1, 'to be', 1);
try {
  expect(make(1), 'to equal', make(2));
} catch (error) {
  error.getErrorMessage('text').toString();
}
