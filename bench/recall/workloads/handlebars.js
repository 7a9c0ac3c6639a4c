import { nest } from './nest.js';
import Handlebars from '../node_modules/handlebars/dist/cjs/handlebars.js';

const engine = Handlebars.create();
engine.registerHelper('same', (value) => value);
engine.registerPartial('branch', '{{#each kids}}{{> branch}}{{/each}}');
engine.compile(nest('{{name}}', (inner) => `{{#if on}}${inner}{{/if}}`))({ on: true, name: 'x' });
engine.compile(`{{same ${nest('name', (inner) => `(same ${inner})`)}}}`)({ name: 'x' });
engine.compile('{{> branch}}')(nest({ kids: [] }, (kid) => ({ kids: [kid] })));
