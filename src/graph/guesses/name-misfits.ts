/** A method that is matched by name must also fit the call's arguments, and what is written of its receiver. */
import { THIS } from '../../summary/ops.js';
import { isBuiltinName } from '../builtins/paths.js';
import { isPlatformMethod, isPlatformReceiver } from '../builtins/platform-names.js';
import { type Edge, isMethodCall } from '../cycles/edges.js';
import { type Account, Reached } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { type LinkedFunction, outerMethod } from '../linked.js';
import { TypeTable } from '../linking/type-table.js';
import { hasSpareArguments, shiftsArguments } from '../text/arguments.js';
import { Companions } from '../text/companions.js';
import { describeReceiver, suggestsSameKind, typeNamesAt, wordBefore } from '../text/receivers.js';
import type { Bearers } from './bearers.js';
import { matchedByName } from './guess.js';

const ownerOf = ({ name }: LinkedFunction): string =>
  name.replace('.prototype.', '.').split('.').at(-2)?.toLowerCase() ?? '';

/** `_openTracks` is about a track. */
const nounOf = (word: string): string => /[A-Z]?[a-z\d]*$/.exec(word)![0].replace(/s$/, '').toLowerCase();

/** A function that each call of another makes anew belongs to no class, and its bare name says little. */
function isLoose({ caller, callee }: Edge): boolean {
  const { name, parent, summary } = callee;
  // A middleware is the `dispatch` that it calls. A wrapper that stands under many names is none of them.
  if ((summary.anonymous && callee === caller) || name.includes('.')) return false;
  return parent?.parent !== undefined && !summary.ops.some(({ from }) => from === THIS);
}

export class NameMisfits {
  private readonly companions = new Companions();

  private readonly types = new TypeTable();

  constructor(
    private readonly flow: Flow,
    private readonly bearers: Bearers,
  ) {}

  /** What the function's class extends or implements, itself included. */
  private familyOf(fn: LinkedFunction): object[] {
    const [type, prototype] = [this.types.classOf(fn), this.bearers.prototypeOf(fn)];
    const prototypes = prototype ? [...this.flow.heap.chainOf(prototype)].filter(({ owner }) => owner) : [];
    return [...(type ? this.types.lineageOf(type) : []), ...prototypes];
  }

  private areRelated(one: LinkedFunction, other: LinkedFunction): boolean {
    const family = this.familyOf(one);
    return one.module === other.module || this.familyOf(other).some((member) => family.includes(member));
  }

  /** Where values show some of the methods that a call reaches, those that were left out are their relatives. */
  private isStranger({ callee, op }: Edge, { contexts }: Account): boolean {
    const seen = new Set<LinkedFunction>();
    for (const { links } of contexts)
      for (const { call, closure } of links)
        if (call.op === op && call.depth === 0 && `.${closure.fn.name}`.endsWith(`.${op.name}`)) seen.add(closure.fn);
    return seen.size > 0 && ![...seen].some((fn) => this.areRelated(fn, callee));
  }

  /** Most of what else is called on the receiver is nowhere in the program, so it was made elsewhere. */
  private hasForeignReceiver({ caller, op }: Edge, account: Account): boolean {
    if (isPlatformReceiver(this.companions.pathOf(caller, op), wordBefore(caller, op))) return true;
    const others = this.companions.methodsBeside(caller, op).filter((name) => !isBuiltinName(name));
    const unknown = others.filter((name) => this.bearers.of(name, account).length === 0);
    return unknown.length * 2 > others.length;
  }

  /** In `Tracks.trim`, `track.trim()` is not the caller. */
  private fitsAnotherClass({ caller, callee, op }: Edge, account: Account, nouns: string[]): boolean {
    const own = ownerOf(callee);
    const item = own.replace(/(s|list|collection)$/, '');
    const others = this.bearers.of(op.name, account).map(ownerOf);
    if (item !== own && others.includes(item)) return true;
    if (nouns.some((noun) => own.includes(noun))) return false;
    const isOtherType = (name: string): boolean =>
      nouns.includes(name.toLowerCase()) && !this.bearers.belongsTo(callee, caller.module, [name]);
    return (
      others.some((other) => nouns.some((noun) => other.endsWith(noun))) ||
      caller.module.summary.typeImports.some(({ name }) => isOtherType(name))
    );
  }

  /** Nothing but its name ties the method of some class to the call. A name that starts `_` or `$` is the program's own. */
  private isUnrelated({ caller, callee, op }: Edge, account: Account, nouns: string[]): boolean {
    const owner = ownerOf(callee);
    if (
      owner === '' ||
      (nouns.length === 0 && wordBefore(caller, op) === '') ||
      /^[_$#]/.test(op.name) ||
      account.reachedAt(op) & Reached.Named
    )
      return false;
    return typeNamesAt(caller, op.from).length === 0 && !nouns.some((noun) => owner.includes(noun));
  }

  has(edge: Edge, account: Account): boolean {
    const { caller, callee, op } = edge;
    if (!isMethodCall(edge)) return false;
    if (hasSpareArguments(caller, op, callee) || (caller === callee && shiftsArguments(caller, op))) return true;
    if (!edge.isOnlyMethod && this.isStranger(edge, account)) return true;
    // Every other component has a handler of that name.
    if (/^on[A-Z]/.test(op.name) && isLoose(edge)) return true;
    const words = [describeReceiver(caller, op).name, wordBefore(caller, op)];
    if (words.some(suggestsSameKind)) return false;
    if (isPlatformMethod(op.name)) return true;
    const isByName = edge.guess === matchedByName(op.name);
    if (op.from === THIS)
      return isByName && [caller, callee].every((fn) => this.types.classOf(fn)) && !this.areRelated(caller, callee);
    const wasLeftOut = account.reachedAt(op) & Reached.Lost && this.bearers.isOfLeftOut(callee);
    if ((isLoose(edge) && !wasLeftOut) || this.hasForeignReceiver(edge, account)) return true;
    // Other guesses have more than the name to go by.
    if (!isByName) return false;
    const nouns = words.map(nounOf).filter(({ length }) => length > 2);
    return callee === outerMethod(caller)
      ? this.fitsAnotherClass(edge, account, nouns)
      : this.isUnrelated(edge, account, nouns);
  }
}
