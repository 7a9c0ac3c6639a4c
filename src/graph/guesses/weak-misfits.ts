/** An unknown key lets every function of an object through, and a shared context every object. Few of them are meant. */
import { Code, type Op, THIS } from '../../summary/ops.js';
import { isBuiltinName } from '../builtins/paths.js';
import { isPlatformMethod } from '../builtins/platform-names.js';
import { type Edge, isMethodCall, isNameless } from '../cycles/edges.js';
import type { Account } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { isMethod } from '../flow/objects.js';
import type { LinkedFunction } from '../linked.js';
import { hasSpareArguments } from '../text/arguments.js';
import { describeReceiver, suggestsSameKind, wordBefore } from '../text/receivers.js';
import type { Bearers } from './bearers.js';

const isCalled = ({ name }: LinkedFunction, key: string): boolean => name.split('.').includes(key);

function isSureElsewhere({ op, callee }: Edge, { contexts }: Account): boolean {
  return contexts.some(({ links }) =>
    links.some(({ call, closure, weak }) => call.op === op && closure.fn === callee && !weak),
  );
}

/** By method, where it is called under its name or surely reached. */
type Places = Map<LinkedFunction, Op | 'several'>;

function placesOfMethods({ contexts }: Flow): Places {
  const places: Places = new Map();
  for (const { links } of contexts.all) {
    for (const { call, closure, weak } of links) {
      const [{ op }, { fn }] = [call, closure];
      const isChosen = isCalled(fn, op.name) || (!weak && isMethod(closure));
      if (op.code !== Code.Invoke || call.depth > 0 || !isChosen) continue;
      places.set(fn, (places.get(fn) ?? op) === op ? op : 'several');
    }
  }
  return places;
}

export class WeakMisfits {
  private places: Places | undefined;

  constructor(
    private readonly flow: Flow,
    private readonly bearers: Bearers,
  ) {}

  /** The methods that an unknown key chooses among are seldom those that the program calls by a known one. */
  private isCalledElsewhere({ callee, op }: Edge): boolean {
    this.places ??= placesOfMethods(this.flow);
    const place = this.places.get(callee);
    return place !== undefined && place !== op;
  }

  /** `kit.parse()` is the function that is called `parse`. Only an object's own methods may have been put together under other names. */
  private isAnotherFunction({ caller, callee, op }: Edge, account: Account): boolean {
    if (isCalled(callee, op.name)) return false;
    if (hasSpareArguments(caller, op, callee)) return true;
    const named = this.bearers.of(op.name, account);
    if (named.includes(callee)) return named.some((fn) => isCalled(fn, op.name));
    return op.from !== THIS || named.length > 0 || isBuiltinName(op.name);
  }

  has(edge: Edge, account: Account): boolean {
    const { caller, callee, op } = edge;
    if (isNameless(edge))
      return (isMethodCall(edge) && hasSpareArguments(caller, op, callee)) || this.isCalledElsewhere(edge);
    if (!isMethodCall(edge) || !caller.module.isOwn) return false;
    if (this.isAnotherFunction(edge, account)) return true;
    if (op.from === THIS) return false;
    const { name, way, isField } = describeReceiver(caller, op);
    // A wrapper hands the call on to what it stands for, and a name that every other object has is no evidence.
    const isDoubtful = (caller === callee && (isField === true || way === 'tested')) || isBuiltinName(op.name);
    const isSameKind = [name, wordBefore(caller, op)].some(suggestsSameKind);
    return (isPlatformMethod(op.name) || (isDoubtful && !isSameKind)) && !isSureElsewhere(edge, account);
  }
}
