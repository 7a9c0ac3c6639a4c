import { nest } from './nest.js';
import GeometryFactory from '../node_modules/jsts/org/locationtech/jts/geom/GeometryFactory.js';
import Envelope from '../node_modules/jsts/org/locationtech/jts/geom/Envelope.js';
import Quadtree from '../node_modules/jsts/org/locationtech/jts/index/quadtree/Quadtree.js';
import STRtree from '../node_modules/jsts/org/locationtech/jts/index/strtree/STRtree.js';
import GeoJSONReader from '../node_modules/jsts/org/locationtech/jts/io/GeoJSONReader.js';
import GeoJSONWriter from '../node_modules/jsts/org/locationtech/jts/io/GeoJSONWriter.js';
import WKTReader from '../node_modules/jsts/org/locationtech/jts/io/WKTReader.js';
import WKTWriter from '../node_modules/jsts/org/locationtech/jts/io/WKTWriter.js';
import IsValidOp from '../node_modules/jsts/org/locationtech/jts/operation/valid/IsValidOp.js';

const factory = new GeometryFactory();
const shape = new WKTReader(factory).read(nest('LINESTRING (0 0, 1 1)', (inner) => `GEOMETRYCOLLECTION (${inner})`));
new WKTWriter().write(shape);
new GeoJSONReader(factory).read(new GeoJSONWriter().write(shape));
shape.equalsExact(shape.copy());
shape.getLength();
shape.getCoordinates();
shape.getEnvelopeInternal();
shape.normalize();
IsValidOp.isValid(shape);

const [quadtree, packed] = [new Quadtree(), new STRtree(2)];
nest(1024, (size) => {
  for (const tree of [quadtree, packed]) tree.insert(new Envelope(size, size * 1.1, size, size * 1.1), size);
  return size / 2;
});
for (const tree of [quadtree, packed]) {
  tree.query(new Envelope(0, 2000, 0, 2000));
  tree.depth();
}
