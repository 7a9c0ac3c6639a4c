import { nest } from './nest.js';
import { Window } from '../node_modules/happy-dom/lib/index.js';

const window = new Window();
const { document } = window;
const style = document.createElement('style');
style.textContent = nest('b { color: red }', (inner) => `@media screen { ${inner} }`);
document.head.append(style);

const root = document.createElement('main');
root.innerHTML = nest('<b id="leaf" class="leaf">text</b>', (inner) => `<div>${inner}</div>`);
document.body.append(root);
const leaf = root.querySelector(nest('b', (inner) => `div > ${inner}`));
root.querySelectorAll('.leaf');
leaf.matches(nest('b', (inner) => `div ${inner}`));
void root.getElementsByTagName('b').length;
void root.getElementsByClassName('leaf').length;
void root.textContent;
void root.outerHTML;
root.isEqualNode(root.cloneNode(true));
root.normalize();
document.importNode(root, true);
new window.XMLSerializer().serializeToString(root);
void window.getComputedStyle(leaf).color;
leaf.dispatchEvent(new window.Event('ping', { bubbles: true }));
void style.sheet.cssRules[0].cssText;
root.remove();
await window.happyDOM.close();
