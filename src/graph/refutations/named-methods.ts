/** A method that is matched by name must also fit the call's arguments, and what is written of its receiver. */
import { Code, Flag, type Op, RETURN, THIS } from '../../summary/ops.js';
import { isBuiltinName } from '../builtins/paths.js';
import { isPlatformMethod, isPlatformPart } from '../builtins/platform-names.js';
import { type Edge, isMethodCall } from '../cycles/edges.js';
import { Reached } from '../flow/reached.js';
import { ownerOf } from '../guesses/bearers.js';
import { type Evidence, matchedByName } from '../guesses/guess.js';
import { type LinkedFunction, type LinkedModule, outerMethod } from '../linked.js';
import { hasSpareArguments, lacksArguments, shiftsArguments } from '../text/arguments.js';
import { Companions } from '../text/companions.js';
import { Origin, originOf } from '../text/origins.js';
import { isTestedForOwnClass } from '../text/predicates.js';
import { describeReceiver, nameBefore, slotOf, suggestsSameKind, typeNamesAt, wordBefore } from '../text/receivers.js';
import { calleesAt } from './callees.js';
import { type Claim, perFlow, type Refutation } from './refutation.js';

/** `_openTracks` and `trackMap` are about a track. */
function nounOf(word: string): string {
  const [last] = /[A-Z]?[a-z\d]*$/.exec(word.replace(/(?<=[a-z])(Map|List|Array|Set|By[A-Z]\w*)$/, ''))!;
  return last.replace(/s$/, '').toLowerCase();
}

/** A `TrackModel` is a track, and a `TrackManager` is not. */
const isNamedFor = (owner: string, nouns: string[]): boolean =>
  nouns.some(
    (noun) => owner.endsWith(noun) || owner.replace(/(s|base|impl|model|node|entity|view)$/, '').endsWith(noun),
  );

/** A function that each call of another makes anew belongs to no class, and its bare name says little. */
function isLoose({ caller, callee }: Edge): boolean {
  const { name, parent, summary } = callee;
  // A middleware is the `dispatch` that it calls. A wrapper that stands under many names is none of them.
  const isReturned = parent?.summary.ops.some(
    ({ code, index, to }) => code === Code.Closure && index === callee.index && to === RETURN,
  );
  if ((isReturned && callee === caller) || name.includes('.')) return false;
  return parent?.parent !== undefined && !summary.ops.some(({ from }) => from === THIS);
}

const companionsOf = perFlow(() => new Companions());

/** What the function's class extends or implements, itself included. */
function familyOf(fn: LinkedFunction, { flow, bearers }: Evidence): object[] {
  const [type, prototype] = [bearers.types.classOf(fn), bearers.prototypeOf(fn)];
  const prototypes = prototype ? [...flow.heap.chainOf(prototype)].filter(({ owner }) => owner?.fn.module.isOwn) : [];
  return [...(type ? bearers.types.lineageOf(type) : []), ...prototypes];
}

function hasRelativeAmong(fn: LinkedFunction, others: LinkedFunction[], evidence: Evidence): boolean {
  const family = familyOf(fn, evidence);
  return others.some((other) => familyOf(other, evidence).some((member) => family.includes(member)));
}

const areRelated = (one: LinkedFunction, other: LinkedFunction, evidence: Evidence): boolean =>
  evidence.bearers.isStatic(one) === evidence.bearers.isStatic(other) &&
  (one.module === other.module || hasRelativeAmong(one, [other], evidence));

/** A list may well hold objects of unrelated classes, and so may a variable that is handed them in turn. */
function isOnOneObject(edge: Edge): boolean {
  const { name, way } = describeReceiver(edge.caller, edge.op);
  return isMethodCall(edge) && name !== '' && way !== 'element' && way !== 'lookup' && !suggestsSameKind(name);
}

export const wouldThrow: Refutation = ({ edge }) =>
  isMethodCall(edge) && lacksArguments(edge.caller, edge.op, edge.callee);

export const misfitsArguments: Refutation = ({ edge: { caller, callee, op } }) =>
  hasSpareArguments(caller, op, callee) || (outerMethod(caller) === callee && shiftsArguments(caller, op, callee));

/** Where values show some of the methods that a call reaches, those that were left out or came weakly are their relatives. */
export const isStranger: Refutation = ({ edge, account, link }, evidence) => {
  const { callee, op, isOnlyMethod } = edge;
  if (isOnlyMethod || (link && !isOnOneObject(edge))) return false;
  const seen = [...calleesAt(evidence.flow, account, op)].flatMap(([fn, isSure]) =>
    isSure || (!link && `.${fn.name}`.endsWith(`.${op.name}`)) ? fn : [],
  );
  return seen.length > 0 && !seen.includes(callee) && !seen.some((fn) => areRelated(fn, callee, evidence));
};

/** Which listeners an emitter has depends on the object, and that is what is not known. */
export const runsItsListeners: Refutation = ({ edge: { callee, op, guess } }) =>
  guess === matchedByName(op.name) &&
  callee.summary.ops.some(
    (call) =>
      (call.code === Code.Call || /^(call|apply)$/.test(call.name)) && originOf(callee, call.from) & Origin.Listener,
  );

/** `definePlugin({ update(state) { … } })` is there for whoever is handed it to call. It is no method of the program's objects. */
export const isHook: Refutation = ({ edge: { callee, op, guess } }) => {
  const { parent, summary } = callee;
  if (guess !== matchedByName(op.name) || parent?.kind !== 'module') return false;
  if (summary.ops.some(({ from, args }) => from === THIS || args.includes(THIS))) return false;
  const { ops } = parent.summary;
  const made = slotOf(callee);
  const literal = ops.find(({ flags, value }) => flags & Flag.Define && value === made)?.from;
  const slots = [literal, ...ops.flatMap(({ code, from, to }) => (code === Code.Move && from === literal ? to : []))];
  return ops.some(({ args }) => args.some((slot) => slots.includes(slot)));
};

/** Every other component has a handler of that name. */
export const isAnothersHandler: Refutation = ({ edge }, { bearers }) =>
  /^on[A-Z]/.test(edge.op.name) &&
  (isLoose(edge) || (edge.callee.name.includes('.') && !bearers.isOfClass(edge.callee)));

/** One component gets at another through `$parent`, `$children` or `$refs`. Whatever else it holds is its data. */
export const isOfComponent: Refutation = ({ edge: { caller, callee, op } }) =>
  /(^|\.)(methods|actions)\.[^.]+$/.test(callee.name) &&
  outerMethod(caller) === callee &&
  op.from !== THIS &&
  ![describeReceiver(caller, op).name, nameBefore(caller, op)].some((word) => /\$|parent|child/i.test(word));

/** What the program puts in a global is followed, so a global that holds nothing is the platform's or the host's. */
const isOnEmptyGlobal = ({ edge: { caller, op }, account }: Claim, { flow }: Evidence): boolean =>
  companionsOf(flow).pathOf(caller, op).startsWith('.') && !(account.reachedAt(op) & Reached.Lost);

/** Most of what else is called on the receiver is nowhere in the program, so it was made elsewhere. */
function hasForeignReceiver({ edge: { caller, op }, account }: Claim, { flow, bearers }: Evidence): boolean {
  const companions = companionsOf(flow);
  if (isPlatformPart(wordBefore(caller, op))) return true;
  const others = companions.methodsBeside(caller, op).filter((name) => !isBuiltinName(name));
  const unknown = others.filter((name) => bearers.of(name, account).length === 0);
  return unknown.length * 2 > others.length;
}

/** `if (plugin.start) plugin.start()` expects objects of classes that it does not know. */
const asksForMethod = ({ summary }: LinkedFunction, call: Op): boolean =>
  summary.ops.some(({ code, name, from }) => code === Code.Load && name === call.name && from === call.from);

/** These say nothing of what kind of object it is. */
const ANYTHING =
  /^(item|element|el|elem|value|val|member|entr(y|ie)|object|obj|other|that|self|target|list|all|get|type)$/;

/** In `Tracks.trim`, `track.trim()` is not the caller. */
function fitsAnotherClass(
  { edge: { caller, callee, op }, account }: Claim,
  evidence: Evidence,
  nouns: string[],
): boolean {
  const { bearers } = evidence;
  const own = ownerOf(callee);
  const item = own.replace(/(s|list|collection)$/, '');
  const others = bearers.of(op.name, account).filter((fn) => fn !== callee);
  const owners = others.map(ownerOf);
  if (item !== own && owners.includes(item)) return true;
  const word = nameBefore(caller, op).toLowerCase();
  if (!word.includes(own) && owners.some((other) => other.length > 3 && word.startsWith(other))) return true;
  // `getFormulaType(field)` gives a `FormulaTypeDefinition`, though the caller's class ends in `Type` too.
  const phrase = /[A-Z]?[a-z\d]+[A-Z][a-z\d]+?(?=s?$)/.exec(describeReceiver(caller, op).name)?.[0].toLowerCase();
  if (phrase && !own.includes(phrase) && owners.some((other) => other.includes(phrase))) return true;
  if (isNamedFor(own, nouns)) return false;
  const isOtherType = (name: string): boolean =>
    nouns.includes(name.toLowerCase()) && !bearers.belongsTo(callee, caller.module, [name]);
  // A `TrackList` is about tracks, and is not one.
  if (nouns.some((noun) => own.startsWith(noun) || owners.some((other) => other.includes(noun)))) return true;
  if (caller.module.summary.typeImports.some(({ name }) => isOtherType(name))) return true;
  // A family of classes that all have the method may hold each other under any name. Strangers that share it do not.
  const hasRelatives = hasRelativeAmong(callee, others, evidence);
  if (hasRelatives || (others.length === 0 && !asksForMethod(caller, op))) return false;
  return (
    !(account.reachedAt(op) & Reached.Lost) &&
    (nouns.some((noun) => !ANYTHING.test(noun)) || /[a-z][A-Z]\w*[a-z][A-Z]/.test(nameBefore(caller, op)))
  );
}

/** Nothing but its name ties the method of some class to the call. A name that starts `_` or `$` is the program's own. */
function isUnrelated({ edge: { caller, callee, op }, account }: Claim, { flow }: Evidence, nouns: string[]): boolean {
  const owner = ownerOf(callee);
  if (owner === '' || (nouns.length === 0 && wordBefore(caller, op) === '') || /^[_$#]/.test(op.name)) return false;
  if (typeNamesAt(caller, op.from).length > 0 || isNamedFor(owner, nouns)) return false;
  // What was left out beside the methods that came may be any relative, unless the receiver is named for one that came.
  const isNamedForOne = [...calleesAt(flow, account, op).keys()].some((fn) => isNamedFor(ownerOf(fn), nouns));
  return isNamedForOne || !(account.reachedAt(op) & Reached.Named);
}

/** It meets other files through globals, so the other methods of a name are out of its sight. */
const isScript = ({ summary, functions }: LinkedModule): boolean =>
  !summary.isEsm &&
  !functions.some((fn) => fn.summary.ops.some(({ code }) => code === Code.Module || code === Code.Require));

/** A receiver that is named as a part of the same kind as the whole fits any method. */
export const misfitsReceiver: Refutation = (claim, evidence) => {
  const [{ edge, account }, { bearers }] = [claim, evidence];
  const { caller, callee, op } = edge;
  const words = [describeReceiver(caller, op).name, nameBefore(caller, op)];
  if (isOnEmptyGlobal(claim, evidence)) return true;
  if (words.some(suggestsSameKind) || isTestedForOwnClass(caller, op)) return false;
  // A ref holds an element, or the handle of a component that this one wraps.
  if (isPlatformMethod(op.name) || words[0] === 'current') return true;
  const isByName = edge.guess === matchedByName(op.name);
  if (op.from === THIS)
    return (
      isByName && [caller, callee].every((fn) => bearers.types.classOf(fn)) && !areRelated(caller, callee, evidence)
    );
  const wasLeftOut = account.reachedAt(op) & Reached.Lost && bearers.isOfLeftOut(callee);
  if ((isLoose(edge) && !wasLeftOut) || hasForeignReceiver(claim, evidence)) return true;
  // Other guesses have more than the name to go by.
  if (!isByName) return false;
  if (isScript(caller.module)) return true;
  const nouns = words.map(nounOf).filter(({ length }) => length > 2);
  return callee === outerMethod(caller)
    ? fitsAnotherClass(claim, evidence, nouns)
    : isUnrelated(claim, evidence, nouns);
};

/** `this.modules.Caret.move()`, in `CaretApi.move`: a table that was filled under unknown keys still names the class. */
export const isOnAnotherClass: Refutation = ({ edge, account }, { bearers }) => {
  const { caller, callee, op } = edge;
  const word = isMethodCall(edge) ? wordBefore(caller, op).toLowerCase() : '';
  return (
    word !== '' &&
    word !== ownerOf(callee) &&
    /^[A-Z]/.test(wordBefore(caller, op)) &&
    bearers.of(op.name, account).some((fn) => ownerOf(fn) === word)
  );
};
