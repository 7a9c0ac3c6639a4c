import { nest } from './nest.js';
import regexp from '../node_modules/regexp-tree/index.js';

const source = `/${nest('a', (inner) => `(?:${inner}|b)c`)}/`;
const tree = regexp.parse(source);
regexp.generate(tree);
regexp.traverse(tree, { Char() {} });
regexp.optimize(source, ['ungroup']);
regexp.fa.toNFA(source).matches('bc');
regexp.fa.toNFA(source).getTransitionTable();
