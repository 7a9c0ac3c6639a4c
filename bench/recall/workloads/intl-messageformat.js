import { nest } from './nest.js';
import { IntlMessageFormat } from 'intl-messageformat';

const message = nest('{n}', (inner) => `{n, plural, other {<b>${inner}</b>}}`);
new IntlMessageFormat(message, 'en').format({ n: 1, b: (parts) => parts.join('') });
