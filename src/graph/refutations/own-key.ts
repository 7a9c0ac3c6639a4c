/** `getMedia(options) { return this[`get${this.type}`](options) }` would never end if the key named the caller. */
import { Code, Flag, THIS } from '../../summary/ops.js';
import type { Refutation } from './refutation.js';

export const choosesItself: Refutation = ({ edge: { caller, callee, op } }) => {
  if (caller !== callee || op.code !== Code.Invoke || !(op.flags & Flag.Computed) || op.from !== THIS) return false;
  const { params, reassigned } = caller.summary;
  return (
    op.args.length > 0 && op.args.every((slot, position) => slot === params[position] && !reassigned.includes(slot))
  );
};
