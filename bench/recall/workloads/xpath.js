import { nest } from './nest.js';
import library from '../node_modules/@xmldom/xmldom/lib/index.js';
import xpath from '../node_modules/xpath/xpath.js';

const text = nest('<b>text</b>', (inner) => `<a>${inner}</a>`);
const document = new library.DOMParser().parseFromString(text, 'text/xml');
xpath.select('string(/a)', document);
for (const layer of [(inner) => `(${inner} + 1)`, (inner) => `not(${inner})`, (inner) => `a[${inner}]`]) {
  const expression = nest('1', layer);
  xpath.select(expression, document);
  xpath.parse(expression).expression.toString();
}
