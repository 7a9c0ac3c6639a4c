/** `get depth() { return this.parent ? this.parent.depth + 1 : 0 }`, where no parent was ever seen. */
import { Code, type Op } from '../../summary/ops.js';
import type { Account } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { Kind } from '../flow/values.js';
import { outerMethod } from '../linked.js';
import { describeReceiver, SAME_KIND } from '../text/receivers.js';
import { type Guesser, guessesAt, matchedByName, someContextsOf } from './guess.js';

const OF_EVERYTHING = /^(length|size|value|name)$/;

/** A literal without the property, such as a placeholder, says nothing of what else comes there. */
function isUnknown({ contexts }: Account, op: Op, { objects }: Flow): boolean {
  return contexts.every((context) =>
    context.valuesAt(op.from).every((value) => {
      const object = objects.of(value);
      return (
        object.kind === Kind.Object &&
        !objects.classOf(object) &&
        !object.writes?.some(({ name }) => name.endsWith(op.name))
      );
    }),
  );
}

export const getterByName: Guesser = (caller, { flow }) => {
  const getter = outerMethod(caller.fn);
  if (getter.kind !== 'getter') return [];
  return caller.fn.summary.ops
    .filter(({ code, name }) => code === Code.Load && name !== '' && `.${getter.name}`.endsWith(`.${name}`))
    .filter((op) => !OF_EVERYTHING.test(op.name) && isUnknown(caller, op, flow))
    .filter((op) => SAME_KIND.test(describeReceiver(caller.fn, op).name))
    .flatMap((op) => {
      return guessesAt(caller, op, someContextsOf(flow, [getter]), matchedByName(op.name));
    });
};
