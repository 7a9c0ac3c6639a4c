import { nest } from './nest.js';
import { format } from '../node_modules/sql-formatter/dist/esm/index.js';

format(nest('SELECT 1', (inner) => `SELECT * FROM (${inner}) AS t`));
format(`SELECT ${nest('1', (inner) => `CASE WHEN a THEN max(${inner}) END`)}`);
format(`SELECT ${nest('a', (inner) => `${inner}.b`)}`);
