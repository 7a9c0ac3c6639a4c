import { nest } from './nest.js';
import { Liquid } from '../node_modules/liquidjs/dist/liquid.node.mjs';

const engine = new Liquid();
const blocks = nest('{{ name }}', (inner) => `{% if on %}{% for i in (1..1) %}${inner}{% endfor %}{% endif %}`);
const lists = () => nest(['x'], (inner) => [inner]);
engine.parseAndRenderSync(blocks, { on: true, name: 'x' });
engine.parseAndRenderSync(`{{ ${nest('key', (inner) => `table[${inner}]`)} }}`, { key: 'a', table: { a: 'a' } });
engine.parseAndRenderSync('{{ a }}{% if a == b %}same{% endif %}', { a: lists(), b: lists() });
engine.analyzeSync(engine.parse(blocks));
