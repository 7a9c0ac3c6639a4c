import { nest } from './nest.js';
import svgo from '../node_modules/svgo/lib/svgo.js';

const style = nest(`${nest('rect', (inner) => `g > ${inner}`)} { fill: red }`, (inner) => `@media screen { ${inner} }`);
const shapes = nest('<rect width="1" height="1"/>', (inner, level) => `<g id="g${level}" opacity=".5">${inner}</g>`);
svgo.optimize(`<svg><style>${style}</style><defs>${shapes.replaceAll(' id=', ' class=')}</defs>${shapes}</svg>`);
