import { nest } from './nest.js';
import pdf from '../node_modules/pdf-lib/cjs/index.js';

const { PDFDocument, PDFName, PDFPageTree } = pdf;
const document = await PDFDocument.create();
const { context, catalog } = document;
const page = document.addPage();
page.node.set(PDFName.of('Extra'), context.obj(nest(1, (inner) => ({ List: [inner] }))));

const path = nest('leaf', (inner) => `group.${inner}`);
const field = document.getForm().createTextField(path);
field.addToPage(page);
field.getName();
document.getForm().getFields();

let rootRef = catalog.get(PDFName.of('Pages'));
nest(catalog.Pages(), (below) => {
  const above = PDFPageTree.withContext(context);
  const aboveRef = context.register(above);
  above.pushTreeNode(rootRef);
  above.set(PDFName.of('Count'), below.Count());
  below.set(PDFName.of('Parent'), aboveRef);
  rootRef = aboveRef;
  return above;
});
catalog.set(PDFName.of('Pages'), rootRef);
page.node.toString();

const loaded = await PDFDocument.load(await document.save({ useObjectStreams: false }));
loaded.getPage(0).getRotation();
loaded.insertPage(0);
const copy = await PDFDocument.create();
await copy.copyPages(loaded, [1]);
loaded.removePage(0);
