import { nest } from './nest.js';
import { decode, encode } from '../node_modules/@msgpack/msgpack/dist.esm/index.mjs';

decode(encode(nest(1, (inner) => ({ list: [inner] }))));
