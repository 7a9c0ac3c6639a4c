import { nest } from './nest.js';
import Client from '../node_modules/knex/lib/client.js';
import makeKnex from '../node_modules/knex/lib/knex-builder/make-knex.js';

// The base client writes statements, and needs no driver.
const knex = makeKnex(new Client({ client: 'none' }));
nest(knex('rows'), (inner) => knex.select('id').from(inner.as('inner'))).toString();
nest(knex('rows').select('id'), (inner) => knex('rows').select('id').whereIn('id', inner)).toSQL();
nest(knex('rows'), (inner) => knex('rows').union(inner))
  .clone()
  .toSQL();
nest(knex('rows'), (inner) => knex.with('part', inner).from('part')).toSQL();
nest(knex.raw('?', [1]), (inner) => knex.raw('(? + 1)', [inner])).toQuery();
knex.raw('?', [nest(1, (inner) => [inner])]).toQuery();

const grouped = nest(
  (builder) => builder.where('id', 1),
  (inner) => (builder) => builder.where('id', 2).orWhere(inner),
);
knex('rows').where(grouped).toSQL();
const joined = nest(
  (clause) => clause.on('a.id', 'b.id'),
  (inner) => (clause) => clause.on('a.id', 'b.id').orOn(inner),
);
knex('a').join('b', joined).toSQL();
