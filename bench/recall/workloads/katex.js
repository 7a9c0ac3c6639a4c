import { nest } from './nest.js';
import katex from 'katex';

katex.renderToString(nest('x', (inner) => String.raw`\frac{1}{\sqrt{a^{${inner}}}}`));
katex.renderToString(nest('x', (inner) => String.raw`\left(\color{red}{${inner}}\right)`));
