import { nest } from './nest.js';
import { dump, load } from '../node_modules/js-yaml/dist/js-yaml.mjs';

const data = nest('leaf', (inner) => ({ list: [inner] }));
load(dump(data));
load(dump(data, { flowLevel: 0 }));
