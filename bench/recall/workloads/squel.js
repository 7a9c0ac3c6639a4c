import { nest } from './nest.js';
import library from '../node_modules/squel/dist/cjs/index.js';

const squel = library.default ?? library;
const select = () => squel.select().field('id');
nest(select().from('rows'), (inner) => select().from(inner, 'part')).toString();
nest(select().from('rows'), (inner) => select().from('rows').where('id IN ?', inner)).toParam();
nest(select().from('rows'), (inner) => select().from('rows').union(inner))
  .clone()
  .toString();
nest(squel.expr().and('a = 1'), (inner) => squel.expr().and('b = 1').or(inner)).toString();
select()
  .from('rows')
  .where(
    'id IN ?',
    nest(1, (inner) => [inner]),
  )
  .toString();
