import { nest } from './nest.js';
import CleanCSS from '../node_modules/clean-css/index.js';

const rules = 'a { margin: 0px; color: #ff0000 } a { margin-top: 1px } b {}';
const source = nest(rules, (inner) => `@media screen { ${inner} }`);
new CleanCSS({ level: { 1: {}, 2: { restructureRules: true } } }).minify(source);
new CleanCSS({ format: 'beautify', sourceMap: true }).minify(source);
