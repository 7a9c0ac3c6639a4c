import { nest } from './nest.js';
import slate from '../node_modules/slate/dist/index.js';

const { Editor, Node, Text, Transforms, createEditor } = slate;
const editor = createEditor();
editor.children = [nest({ text: 'word' }, (inner) => ({ children: [inner] }))];
Node.string(editor);
Transforms.select(editor, Editor.end(editor, []));
Transforms.insertText(editor, 's');
Transforms.splitNodes(editor, { always: true });
const marks = () => nest(1, (inner) => ({ inner }));
Text.equals({ text: '', marks: marks() }, { text: '', marks: marks() });
Node.fragment(editor, editor.selection);
