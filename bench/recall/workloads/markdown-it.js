import { nest } from './nest.js';
import MarkdownIt from '../node_modules/markdown-it/dist/markdown-it.mjs';

const markdown = new MarkdownIt();
markdown.render(nest('text', (inner) => `> ${inner}`));
markdown.render(nest('text', (inner) => `- ${inner}`));
markdown.render(nest('text', (inner) => `![${inner}](a.png)`));
markdown.render(nest('text', (inner) => `[${inner}]`));
