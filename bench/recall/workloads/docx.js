import { nest } from './nest.js';
import {
  Document,
  ImportedXmlComponent,
  Packer,
  Paragraph,
  Table,
  TableCell,
  TableRow,
} from '../node_modules/docx/dist/index.mjs';

const table = (inner) => new Table({ rows: [new TableRow({ children: [new TableCell({ children: [inner] })] })] });
const imported = ImportedXmlComponent.fromXmlString(nest('<b/>', (inner) => `<a>${inner}</a>`));
await Packer.toBuffer(new Document({ sections: [{ children: [nest(new Paragraph('text'), table), imported] }] }));
