/** Built-ins that deal in keys and entries. */
import { RETURNED } from '../../summary/ops.js';
import { Trait } from '../flow/cells.js';
import { ANY_KEY } from '../flow/heap.js';
import type { HeapObject } from '../flow/objects.js';
import { type Cell, Kind, WEAK } from '../flow/values.js';
import type { Application } from './application.js';

/** A map's keys must not meet the names that an array's prototype has. */
const entryName = (key: string | undefined): string => (key === undefined || key.includes('\0') ? ANY_KEY : `=${key}`);

const isWeakMap = (map: HeapObject): boolean => map.kind === Kind.Map && map.isByObject;

/** A weak map's entry is a hidden field of its key, so what is kept for one object does not come back for another. */
const entryOf = (app: Application, map: HeapObject, holder: HeapObject): Cell =>
  app.primitives.heap.internal(holder, `entry in ${map.id}`);

/** Calls back with the keys and the values of each `[key, value]` in the first argument. */
function forEachPair(app: Application, visit: (key: string | undefined, keys: Cell, values: Cell) => void): void {
  const { heap, agenda, protocols } = app.primitives;
  const { call } = app;
  app.forEach(protocols.elementsOf(call, call.args[0]), (pair) => {
    const keys = heap.view(pair, '0');
    agenda.withKeys(keys, (key) => visit(key, keys, heap.view(pair, '1')));
  });
}

function put(
  app: Application,
  map: HeapObject,
  key: string | undefined,
  keys: Cell | undefined,
  values: Cell | undefined,
  weak: number,
): void {
  const { network, heap } = app.primitives;
  heap.write(heap.contents(map), entryName(key), values, weak);
  network.flow(keys, heap.internal(map, 'keys'), weak);
  if (key !== undefined) return;
  app.forEach(keys, (holder, doubt) => {
    if (isWeakMap(map) || holder.kind === Kind.Closure) network.flow(values, entryOf(app, map, holder), weak | doubt);
  });
}

/** A key without an entry may stand for an object that has one, so then any entry is a guess. */
function getByObject(app: Application, map: HeapObject, weak: number): void {
  const { network, heap, agenda } = app.primitives;
  const { call } = app;
  const found = network.newCell();
  app.forEach(call.argAt(0), (holder, doubt) => network.flow(entryOf(app, map, holder), found, doubt));
  network.flow(found, call.result, weak);
  agenda.undecided.push(() => {
    if (network.sizeOf(found) === 0) network.flow(heap.elements(map), call.result, WEAK);
  });
}

/** A container keeps its services under their classes. */
const isKeyedByClass = ({ primitives: { network }, call }: Application): boolean =>
  network.is(call.argAt(0), Trait.HasFunction);

export const COLLECTION_SPECIALS = {
  newMap(app: Application): void {
    const map = app.make(Kind.Map);
    map.isByObject = app.name === 'WeakMap';
    forEachPair(app, (key, keys, values) => put(app, map, key, keys, values, 0));
  },

  setEntry(app: Application): void {
    const { agenda } = app.primitives;
    const [keys, values] = app.call.args;
    agenda.withKeys(keys, (key) =>
      app.forEach(app.self, (map, weak) => map.owner || put(app, map, key, keys, values, weak)),
    );
  },

  getEntry(app: Application): void {
    const { network, heap, agenda, access } = app.primitives;
    const { call } = app;
    agenda.withKeys(call.args[0], (key, isUnsure) => {
      app.forEach(app.self, (map, weak) => {
        if (isWeakMap(map) || (key === undefined && isKeyedByClass(app))) return getByObject(app, map, weak);
        const contents = heap.contents(map);
        if (entryName(key) === ANY_KEY || contents === map)
          return access.loadKeyed(call, contents.value | weak, undefined, call.result);
        network.flow(heap.view(contents, entryName(key)), call.result, weak);
        network.flow(heap.view(contents, ANY_KEY), call.result, isUnsure ? weak : WEAK);
        if (isUnsure) access.loadFunctions(heap.all(contents), call.result, weak);
      });
    });
  },

  entries(app: Application): void {
    const { objects, network, heap } = app.primitives;
    const { call } = app;
    const pair = objects.data(Kind.Array);
    const values = app.properties(call.args[0] ?? app.self);
    const list = app.make(Kind.Array);
    pair.shape = list.shape;
    heap.write(pair, '1', values, 0);
    heap.addElements(list, network.cellOf(pair.value));
  },

  fromEntries(app: Application): void {
    const { heap } = app.primitives;
    const object = app.make(Kind.Object);
    forEachPair(app, (key, _, values) => heap.write(object, key ?? ANY_KEY, values, 0));
  },

  next(app: Application): void {
    const { network, heap } = app.primitives;
    heap.write(
      app.make(Kind.Object),
      'value',
      network.union([app.collect(app.self, (iterator) => heap.elements(iterator)), app.property(app.self, RETURNED)]),
      0,
    );
  },
};
