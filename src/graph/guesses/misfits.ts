/** A method call is guessed to reach a function only if the two fit: by name, by arguments, and by receiver. */
import { Code, Flag, NONE, type Op, THIS } from '../../summary/ops.js';
import { isBuiltinName } from '../builtins/paths.js';
import { isPlatformMethod, isPlatformReceiver } from '../builtins/platform-names.js';
import type { Edge } from '../cycles/edges.js';
import { type Account, Reached } from '../flow/context.js';
import { type LinkedFunction, outerMethod } from '../linked.js';
import { Companions } from '../text/companions.js';
import { describeReceiver, suggestsSameKind, wordBefore } from '../text/receivers.js';
import type { Bearers } from './bearers.js';

const spreads = ({ summary }: LinkedFunction, { args, start }: Op): boolean =>
  summary.ops.some((op) => op.code === Code.Iterate && op.start > start && args.includes(op.to));

/** `view.scrollTo(0, top)` is not `scrollTo(options)`. */
function hasSpareArguments({ caller, callee: { summary }, op }: Edge): boolean {
  const takesAny = summary.rest !== NONE || summary.argumentsObject !== NONE;
  return !takesAny && op.args.length > summary.params.length && !spreads(caller, op);
}

/** `add(id, hook) { this.find(id).add(hook) }` calls a method with other parameters than its own. */
function shiftsArguments({ caller, callee, op }: Edge): boolean {
  const { params } = caller.summary;
  if (caller !== callee || op.args.length >= params.length) return false;
  return op.args.some((slot, position) => slot !== NONE && params.indexOf(slot) > position);
}

const isMethodCall = ({ form, op }: Edge): boolean =>
  form === 'call' && op.code === Code.Invoke && !/^(call|apply)$/.test(op.name);

const classNameOf = ({ name }: LinkedFunction): string =>
  name.replace('.prototype.', '.').split('.').at(-2)?.toLowerCase() ?? '';

/** A function that each call of another makes anew belongs to no class, and its bare name says little. */
function isLoose({ name, parent, summary }: LinkedFunction): boolean {
  return !name.includes('.') && parent?.parent !== undefined && !summary.ops.some(({ from }) => from === THIS);
}

function isSureElsewhere({ op, callee }: Edge, { contexts }: Account): boolean {
  return contexts.some(({ links }) =>
    links.some(({ call, closure, weak }) => call.op === op && closure.fn === callee && !weak),
  );
}

export class Misfits {
  private readonly companions = new Companions();

  constructor(private readonly bearers: Bearers) {}

  /** An unknown key lets every function of an object through, but `kit.parse()` is the one that is called `parse`. */
  private isAnotherFunction(edge: Edge, account: Account): boolean {
    const { callee, op } = edge;
    const named = this.bearers.of(op.name, account);
    const isCalledSo = ({ name }: LinkedFunction): boolean => name.split('.').includes(op.name);
    if (isCalledSo(callee) || (named.includes(callee) && !named.some(isCalledSo))) return false;
    return named.length > 0 || isBuiltinName(op.name) || isPlatformMethod(op.name) || hasSpareArguments(edge);
  }

  /** Most of what else is called on the receiver is nowhere in the program, so it was made elsewhere. */
  private hasForeignReceiver({ caller, op }: Edge, account: Account): boolean {
    if (isPlatformReceiver(this.companions.pathOf(caller, op), wordBefore(caller, op))) return true;
    const others = this.companions.methodsBeside(caller, op).filter((name) => !isBuiltinName(name));
    const unknown = others.filter((name) => this.bearers.of(name, account).length === 0);
    return unknown.length * 2 > others.length;
  }

  /** In `Tracks.trim`, `track.trim()` is the method of `Track`. */
  private fitsAnotherClass({ caller, callee, op }: Edge, account: Account, words: string[]): boolean {
    const own = classNameOf(callee);
    const nouns = words.map((word) => word.replace(/^[_#$]+|s$/g, '').toLowerCase()).filter(({ length }) => length > 2);
    if (callee !== outerMethod(caller) || nouns.some((noun) => own.endsWith(noun))) return false;
    return this.bearers.of(op.name, account).some((bearer) => {
      const other = classNameOf(bearer);
      if (other === '' || other === own) return false;
      return nouns.some((noun) => other.endsWith(noun)) || own.replace(/(s|list|collection)$/, '') === other;
    });
  }

  private hasWrongReceiver(edge: Edge, account: Account): boolean {
    const { caller, callee, op } = edge;
    const words = [describeReceiver(caller, op).name, wordBefore(caller, op)];
    if (op.from === THIS || words.some(suggestsSameKind)) return false;
    return (
      isPlatformMethod(op.name) ||
      (isLoose(callee) && !(account.reachedAt(op) & Reached.Lost && this.bearers.isOfLeftOut(callee))) ||
      this.fitsAnotherClass(edge, account, words) ||
      this.hasForeignReceiver(edge, account)
    );
  }

  /** For a guess that no value showed. */
  refutesGuess(edge: Edge, account: Account): boolean {
    if (!isMethodCall(edge)) return false;
    return hasSpareArguments(edge) || shiftsArguments(edge) || this.hasWrongReceiver(edge, account);
  }

  /** For a call of a weak value. */
  refutesWeakCall(edge: Edge, account: Account): boolean {
    const { caller, callee, op } = edge;
    if (!isMethodCall(edge) || !caller.module.isOwn) return false;
    if (op.flags & Flag.Computed) return hasSpareArguments(edge);
    if (this.isAnotherFunction(edge, account)) return true;
    const { name, way, isField } = describeReceiver(caller, op);
    if (op.from === THIS || [name, wordBefore(caller, op)].some(suggestsSameKind)) return false;
    // A wrapper hands the call on to what it stands for, and a name that every other object has is no evidence.
    const isDoubtful = (caller === callee && (isField === true || way === 'tested')) || isBuiltinName(op.name);
    return isDoubtful && !isSureElsewhere(edge, account);
  }
}
