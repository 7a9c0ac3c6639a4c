import { nest } from './nest.js';
import recast from '../node_modules/recast/main.js';

const source = nest('x;', (inner) => `if (a) { f(function () { ${inner} }); }`);
const tree = recast.parse(`// Kept as written.\n${source}`);
recast.visit(tree, {
  visitIdentifier(path) {
    if (path.node.name === 'x') {
      path.scope.lookup('x');
      path.scope.getGlobalScope();
      path.replace(recast.types.builders.identifier('y'));
    }
    return false;
  },
});
recast.print(tree);
recast.prettyPrint(tree);
recast.types.namedTypes.File.check(tree, true);
recast.types.astNodesAreEquivalent(tree, recast.parse(source));
recast.visit(recast.parse(`var ${nest('x', (inner) => `[${inner}]`)} = list;`), {
  visitProgram(path) {
    path.scope.getBindings();
    return false;
  },
});
