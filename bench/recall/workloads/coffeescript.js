import { nest } from './nest.js';
import coffee from '../node_modules/coffeescript/lib/coffeescript/coffeescript.js';

const sources = [
  nest('x', (inner) => `f(-> (${inner}))`),
  nest('x', (inner) => `(if a then ${inner} else b)`),
  `${nest('x', (inner) => `[${inner}]`)} = list`,
  `${nest('x', (inner) => `{key: ${inner}}`)} = table`,
  nest('x', (inner) => `"a#{${inner}}"`),
  nest('x', (inner) => `${inner}?.b()`),
  nest('x', (inner) => `(${inner} + 1)`),
];
for (const source of sources) {
  coffee.compile(source, { sourceMap: true });
  coffee.compile(source, { ast: true });
  coffee.nodes(source).toString();
}
