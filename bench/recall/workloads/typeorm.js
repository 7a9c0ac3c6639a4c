// One of its dependencies reads this, which a bundle does not have.
import 'data:text/javascript,globalThis.__dirname = "."';
import { nest } from './nest.js';
import orm from '../node_modules/typeorm/index.js';

const { Brackets, DataSource, EntitySchema, Not } = orm;
const Folder = new EntitySchema({
  name: 'Folder',
  columns: { id: { type: Number, primary: true } },
  relations: { inner: { type: 'many-to-one', target: 'Folder', cascade: true } },
});
const part = nest(
  new EntitySchema({ name: 'Part', columns: { size: { type: Number } } }),
  (schema, level) => new EntitySchema({ name: `Part${level}`, columns: {}, embeddeds: { part: { schema } } }),
);
const Box = new EntitySchema({
  name: 'Box',
  columns: { id: { type: Number, primary: true } },
  embeddeds: { part: { schema: part } },
});
const source = new DataSource({ type: 'postgres', driver: {}, entities: [Folder, Box] });
await source.buildMetadatas();

const inside = (core) => nest(core, (inner) => ({ inner }));
const folders = source.getRepository(Folder);
folders.merge(folders.create(inside({ id: 1 })), inside({ id: 2 }));
folders
  .createQueryBuilder()
  .setFindOptions({ where: inside({ id: 1 }), relations: inside(true), order: inside({ id: 'ASC' }) })
  .getQuery();
folders
  .createQueryBuilder()
  .where(nest('1 = 1', (inner) => new Brackets((query) => query.where(inner))))
  .getQuery();
folders
  .createQueryBuilder()
  .where({ id: nest(1, (inner) => Not(inner)) })
  .getQuery();
const box = { id: 1, part: nest({ size: 1 }, (inner) => ({ part: inner })) };
source.getRepository(Box).create(box);
source.createQueryBuilder().update(Box).set(box).getQuery();
source.createQueryBuilder().insert().into(Box).values(box).getQuery();
