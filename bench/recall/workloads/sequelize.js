import { nest } from './nest.js';
import Sequelize from '../node_modules/sequelize/lib/index.js';

const { DataTypes, Op, Utils } = Sequelize;
// With a stand-in for the driver, statements are written and nothing is connected to.
const database = new Sequelize({ dialect: 'postgres', dialectModule: {}, logging: false });
database.query = async (sql, options) => {
  if (typeof sql === 'string' && options.plain) return null;
  return [];
};
const Folder = database.define('folder', { name: DataTypes.STRING, tags: DataTypes.JSONB });
Folder.hasMany(Folder, { as: 'folders', foreignKey: 'parentId' });

const include = () => nest([], (inner) => [{ association: 'folders', include: inner }]);
const where = nest({ name: 'a' }, (inner) => ({ [Op.or]: [{ id: 1 }, { [Op.not]: inner }] }));
await Folder.findAll({ where, include: include() });
await Folder.findAll({ where: { tags: nest(1, (inner) => ({ inner })) } });
await Folder.findAll({ attributes: [[nest(database.col('name'), (inner) => database.fn('lower', inner)), 'low']] });

const values = nest({ name: 'leaf' }, (inner) => ({ name: 'branch', folders: [inner] }));
Folder.build(values, { include: include() }).toJSON();
Utils.merge(Utils.cloneDeep(values), values);
database.escape(nest(1, (inner) => [inner]));
