import { nest } from './nest.js';
import { Fragment, h, toChildArray } from '../node_modules/preact/dist/preact.mjs';
import { renderToString } from '../node_modules/preact-render-to-string/dist/index.mjs';

const Box = ({ children }) => h('div', null, children);
renderToString(nest('text', (inner) => h(Box, null, h(Fragment, null, inner, 'after'))));
toChildArray(nest('text', (inner) => [inner]));
