import { nest } from './nest.js';
import { XMLBuilder, XMLParser } from 'fast-xml-parser';

const xml = nest('text', (inner) => `<a k="v">${inner}</a>`);
for (const options of [{}, { preserveOrder: true }]) new XMLBuilder(options).build(new XMLParser(options).parse(xml));
