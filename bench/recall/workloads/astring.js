import { nest } from './nest.js';
import { generate } from 'astring';

const name = { type: 'Identifier', name: 'a' };
const sum = nest(name, (left) => ({ type: 'BinaryExpression', operator: '+', left, right: name }));
const call = nest(sum, (inner) => ({ type: 'CallExpression', callee: name, arguments: [inner] }));
const guarded = (inner) => ({ type: 'IfStatement', test: name, consequent: { type: 'BlockStatement', body: [inner] } });
generate(nest({ type: 'ExpressionStatement', expression: call }, guarded));
