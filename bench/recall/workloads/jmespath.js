import { nest } from './nest.js';
import jmespath from 'jmespath';

const data = () => nest(1, (inner) => ({ a: [inner] }));
jmespath.search(
  data(),
  nest('@', (inner) => `a[*].[${inner}]`),
);
jmespath.search(
  data(),
  nest('@', (inner) => `not_null({k: ${inner}})`),
);
jmespath.search({ x: data(), y: data() }, 'x == y');
