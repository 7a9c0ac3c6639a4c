import { nest } from './nest.js';
import { Schema } from 'prosemirror-model';

const content = nest('block', (inner) => `(${inner} | paragraph)`);
const schema = new Schema({
  nodes: {
    doc: { content: `${content}+` },
    quote: { content: 'block+', group: 'block' },
    paragraph: { content: 'text*', group: 'block' },
    text: {},
  },
});
const paragraph = { type: 'paragraph', content: [{ type: 'text', text: 'words' }] };
const json = { type: 'doc', content: [nest(paragraph, (inner) => ({ type: 'quote', content: [inner] }))] };
const [doc, twin] = [schema.nodeFromJSON(json), schema.nodeFromJSON(json)];
const middle = doc.content.size >> 1;
doc.check();
doc.toJSON();
doc.toString();
doc.eq(twin);
doc.descendants(() => {});
doc.content.findDiffStart(twin.content);
doc.content.findDiffEnd(twin.content);
doc.cut(0, middle);
doc.replace(middle, middle, doc.slice(middle, middle + 1));
