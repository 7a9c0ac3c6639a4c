import { nest } from './nest.js';
import * as asn1 from '../node_modules/asn1js/build/index.js';

const wrap = (inner) => new asn1.Sequence({ value: [inner] });
const tree = nest(new asn1.Integer({ value: 1 }), wrap);
const { result } = asn1.fromBER(tree.toBER());
result.toJSON();
result.toString();
asn1.compareSchema(result, result, nest(new asn1.Integer(), wrap));
nest(new asn1.OctetString(), (inner) => new asn1.OctetString({ isConstructed: true, value: [inner] })).getValue();
