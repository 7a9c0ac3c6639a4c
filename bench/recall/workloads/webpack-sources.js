import { nest } from './nest.js';
import library from '../node_modules/webpack-sources/lib/index.js';

const { CachedSource, ConcatSource, OriginalSource, PrefixSource, ReplaceSource } = library;
const layers = [
  (inner) => new ConcatSource('{', new PrefixSource(' ', inner), '}'),
  (inner) => new CachedSource(new ReplaceSource(inner)),
];
for (const layer of layers) {
  const build = () => nest(new OriginalSource('run();\n', 'core.js'), layer);
  build().source();
  build().size();
  build().buffer();
  build().map();
  build().updateHash({ update() {} });
}
