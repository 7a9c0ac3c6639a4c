import { nest } from './nest.js';
import dust from '../node_modules/dustjs-linkedin/index.js';

const template = nest('{name}', (inner) => `{#item}${inner}{/item}`);
dust.renderSource(
  template,
  nest({ name: 'core' }, (item) => ({ item })),
  () => {},
);
dust.renderSource(
  nest('text', (inner) => `{?on}${inner}{/on}`),
  { on: true },
  () => {},
);
dust.compile(`{${nest('a', (inner) => `a[${inner}]`)}}`);
