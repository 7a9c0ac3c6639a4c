/** Writes the solver's links and guesses into the columns of an edge table. */
import { groupBy } from '../../model/group-by.js';
import { Code, isDetached, type Op } from '../../summary/ops.js';
import type { Context, Link } from '../flow/context.js';
import { stands } from '../flow/flow.js';
import { isMethod } from '../flow/objects.js';
import { Reached } from '../flow/reached.js';
import type { Guess } from '../guesses/guess.js';
import type { Columns, Manner } from './edge-table.js';

const MERGED = 'its callee was found through an unknown key, or among callers that were too many to keep apart';

function mannerOfLink({ call, closure, weak, isSummarised }: Link): Manner {
  const { form, via, deferred } = call;
  const guess = call.guess || (weak ? MERGED : '');
  // Where objects of other classes were left out, some of those have another method.
  const dependsOnObject =
    weak && (call.depth > 0 || !isMethod(closure) || (call.caller.account.reachedAt(call.op) & Reached.Lost) !== 0);
  const isExact = !guess && !isSummarised;
  return { form, via, guess, deferred, isExact, isWeak: weak, isOnlyMethod: false, dependsOnObject };
}

function mannerOfGuess({ op, why, via = '', isOnlyMethod = false, dependsOnObject = false }: Guess): Manner {
  const form = via ? 'callback' : op.code === Code.Load ? 'getter' : 'call';
  return {
    form,
    via,
    guess: why,
    deferred: isDetached(op),
    isExact: false,
    isWeak: false,
    isOnlyMethod,
    dependsOnObject,
  };
}

const isSame = (one: Manner, other: Manner): boolean =>
  one.form === other.form &&
  one.guess === other.guess &&
  one.deferred === other.deferred &&
  one.isExact === other.isExact &&
  one.isWeak === other.isWeak &&
  one.isOnlyMethod === other.isOnlyMethod &&
  one.dependsOnObject === other.dependsOnObject;

/** Also gives the link of each edge, or nothing for a guess. At the `unsettled` places, a door's guesses stay. */
export function writeColumns(
  contexts: readonly Context[],
  guesses: readonly Guess[],
  unsettled: ReadonlySet<Op>,
): [Columns, (Link | undefined)[]] {
  let most = guesses.length;
  for (const { links } of contexts) for (let i = 0; i < links.length; i++) most += 1 + links[i]!.formerTargets.length;
  const columns: Columns = {
    functions: contexts.map(({ fn }) => fn),
    environments: new Int32Array(contexts.length),
    callbacks: new Uint8Array(contexts.length),
    firstEdges: new Int32Array(contexts.length + 1),
    targets: new Int32Array(most),
    ops: new Array(most),
    manners: new Int32Array(most),
    mannerList: [],
  };
  const sources = new Array<Link | undefined>(most);
  const mannersByVia = new Map<string, number[]>();
  let count = 0;

  function enter(target: Context, op: Op, manner: Manner, link: Link | undefined): void {
    const known = mannersByVia.get(manner.via) ?? mannersByVia.set(manner.via, []).get(manner.via)!;
    let at = 0;
    while (at < known.length && !isSame(columns.mannerList[known[at]!]!, manner)) at++;
    columns.manners[count] = known[at] ??= columns.mannerList.push(manner) - 1;
    columns.targets[count] = target.id;
    columns.ops[count] = op;
    sources[count++] = link;
  }

  const guessesFrom = groupBy(guesses, ({ from }) => from);
  for (const context of contexts) {
    const { id, links, environment, creator } = context;
    columns.environments[id] = environment?.id ?? -1;
    columns.callbacks[id] = Number(creator?.form === 'callback');
    for (let i = 0; i < links.length; i++) {
      const link = links[i]!;
      if (!stands(link) && !(link.target && link.call.door && unsettled.has(link.call.op))) continue;
      const manner = mannerOfLink(link);
      enter(link.target!, link.call.op, manner, link);
      for (let at = 0; at < link.formerTargets.length; at++) enter(link.formerTargets[at]!, link.call.op, manner, link);
    }
    for (const guess of guessesFrom.get(context) ?? []) enter(guess.to, guess.op, mannerOfGuess(guess), undefined);
    columns.firstEdges[id + 1] = count;
  }
  columns.ops.length = count;
  return [columns, sources];
}
