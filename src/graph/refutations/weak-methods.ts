/** An unknown key lets every function of an object through, and a shared context every object. Few of them are meant. */
import { Code, type Op, THIS } from '../../summary/ops.js';
import { isBuiltinName } from '../builtins/paths.js';
import { isPlatformMethod } from '../builtins/platform-names.js';
import { type Edge, isMethodCall, isNameless } from '../cycles/edges.js';
import { isMethod } from '../flow/objects.js';
import { ownerOf } from '../guesses/bearers.js';
import { isCalled, type LinkedFunction, outerMethod } from '../linked.js';
import { hasSpareArguments, shiftsArguments } from '../text/arguments.js';
import { describeReceiver, readOf, suggestsSameKind, wordBefore } from '../text/receivers.js';
import { calleesAt } from './callees.js';
import { perFlow, type Refutation } from './refutation.js';

/** By method, where it is called under its name or surely reached. */
type Places = Map<LinkedFunction, Op | 'several'>;

const placesOfMethods = perFlow(({ contexts }): Places => {
  const places: Places = new Map();
  for (const { links } of contexts.all) {
    for (const { call, closure, weak } of links) {
      const [{ op }, { fn }] = [call, closure];
      if (op.code !== Code.Invoke || call.depth > 0) continue;
      if ((!weak && isMethod(closure)) || isCalled(fn, op.name))
        places.set(fn, (places.get(fn) ?? op) === op ? op : 'several');
    }
  }
  return places;
});

const isOwnNamedCall = (edge: Edge): boolean => !isNameless(edge) && isMethodCall(edge) && edge.caller.module.isOwn;

/** The methods that an unknown key chooses among are seldom those that the program calls by a known one. */
export const isChosenElsewhere: Refutation = ({ edge }, { flow }) => {
  if (!isNameless(edge)) return false;
  const { caller, callee, op } = edge;
  if (isMethodCall(edge) && hasSpareArguments(caller, op, callee)) return true;
  return (placesOfMethods(flow).get(callee) ?? op) !== op;
};

/** `kit.parse()` is the function that is called `parse`. Only an object's own methods may have been put together under other names. */
export const isAnotherFunction: Refutation = ({ edge, account, link }, { bearers }) => {
  const { caller, callee, op } = edge;
  if (!isOwnNamedCall(edge) || isCalled(callee, op.name)) return false;
  if (hasSpareArguments(caller, op, callee)) return true;
  const named = bearers.of(op.name, account);
  // One entry of a table asks for another, of all that were kept under the same name.
  const isOwnEntry = callee === outerMethod(caller) && callee.name.includes('.') && link!.closure.patchRank === 0;
  if (named.includes(callee)) return isOwnEntry || named.some((fn) => isCalled(fn, op.name));
  return op.from !== THIS || named.length > 0 || isBuiltinName(op.name);
};

/** A wrapper hands the call on to what it stands for, and a name that every other object has is no evidence. */
export const isHandedOn: Refutation = ({ edge, account }, { flow }) => {
  const { caller, callee, op } = edge;
  // `list.slice.apply(list, arguments)`
  const detached = edge.form === 'indirect' && caller === callee ? readOf(caller, op.from) : undefined;
  if (detached) return isBuiltinName(detached.name) && !suggestsSameKind(wordBefore(caller, detached));
  if (!(isOwnNamedCall(edge) || edge.form === 'getter') || op.from === THIS) return false;
  const { name, way, isField } = describeReceiver(caller, op);
  const isOfOwnClass =
    caller === callee ||
    (callee.module === caller.module && ownerOf(callee) !== '' && ownerOf(callee) === ownerOf(caller));
  const isDoubtful = (isOfOwnClass && (isField === true || way === 'tested')) || isBuiltinName(op.name);
  const isSameKind = [name, wordBefore(caller, op)].some(suggestsSameKind);
  const isAnother = isPlatformMethod(op.name) || (caller === callee && shiftsArguments(caller, op, callee));
  return (isAnother || (isDoubtful && !isSameKind)) && !calleesAt(flow, account, op).get(callee);
};
