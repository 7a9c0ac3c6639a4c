/** Which names a function may be kept under, in a table whose keys were lost. */
import { Code, isCall, type Op } from '../../summary/ops.js';
import type { Flow } from '../flow/flow.js';
import { Kind, type Value } from '../flow/values.js';
import { isCalled, type LinkedFunction, type LinkedModule } from '../linked.js';
import { functionsIn } from '../solution/roles.js';
import { textsAt } from './lookups.js';
import { perFlow } from './refutation.js';

/** By name, the functions that it is handed to. Empty stands for any other use, as a key or a property's value. */
type Spellings = Map<string, Set<string>>;

function spellingsIn(flow: Flow, { functions }: LinkedModule): Spellings {
  const spellings: Spellings = new Map();
  const note = (name: string, use: string): unknown =>
    spellings.get(name)?.add(use) ?? spellings.set(name, new Set([use]));
  for (const fn of functions) {
    const { ops } = fn.summary;
    const [context] = flow.contexts.contextsOf(fn);
    const literals = new Map(ops.flatMap(({ code, to, name }) => (code === Code.Text ? [[to, name] as const] : [])));
    for (const op of ops) {
      if (op.code === Code.Store) note(op.name, '');
      for (const slot of op.code === Code.Store ? [op.value, op.key] : op.args) {
        const names = literals.has(slot) ? [literals.get(slot)!] : context ? textsAt(flow, context, slot) : [];
        for (const name of names) note(name, isCall(op) ? useOf(op) : '');
      }
    }
  }
  return spellings;
}

export const useOf = ({ name, args }: Op): string => name || `(${args.length})`;

const spellingsOf = perFlow(() => new Map<LinkedModule, Spellings>());

type Names = Map<LinkedFunction, Set<string>>;

/**
 * By function, the names that some call is handed just before it, as in `on(name, listener)`. `given` leaves out the
 * functions that came in a list, as that may be one of many that were merged.
 */
const namesBefore = perFlow((flow): Record<'beside' | 'given', Names> => {
  const [beside, given]: [Names, Names] = [new Map(), new Map()];
  const note = (name: string, value: Value): void => {
    for (const names of flow.objects.kindOf(value) === Kind.Array ? [beside] : [beside, given])
      for (const fn of functionsIn(flow, value)) if (!names.get(fn)?.add(name)) names.set(fn, new Set([name]));
  };
  for (const context of flow.contexts.all) {
    for (const { args } of context.fn.summary.ops) {
      for (let position = 1; position < args.length; position++) {
        for (const name of textsAt(flow, context, args[position - 1]!))
          for (const value of context.valuesAt(args[position]!)) note(name, value);
      }
    }
  }
  return { beside, given };
});

/** It was handed over with that name, or with none and the name is its own. */
export const bears = (flow: Flow, fn: LinkedFunction, name: string): boolean =>
  namesBefore(flow).given.get(fn)?.has(name) ?? isCalled(fn, name);

const contains = (whole: string, part: string): boolean => whole.toLowerCase().includes(part.toLowerCase());

/** It was only ever handed over with names that are nothing like these. `*` and `all` stand for any. */
export function listensToOthers(flow: Flow, fn: LinkedFunction, names: string[]): boolean {
  const given = [...(namesBefore(flow).given.get(fn) ?? [])];
  const mayBeMeant = (own: string): boolean =>
    /^(\W*|all)$|[*\0]/.test(own) || names.some((name) => contains(own, name) || contains(name, own));
  return given.length > 0 && !given.some(mayBeMeant) && !names.some((name) => isCalled(fn, name));
}

/** The name is its own, or comes with it to some call, or its module has another use for it than `asking` does. */
export function mayBear(flow: Flow, fn: LinkedFunction, name: string, asking: Op): boolean {
  const { module } = fn;
  const spellings = spellingsOf(flow);
  if (!spellings.has(module)) spellings.set(module, spellingsIn(flow, module));
  const uses = [...(spellings.get(module)!.get(name) ?? [])];
  if (isCalled(fn, name) || uses.some((use) => use !== useOf(asking))) return true;
  return namesBefore(flow).beside.get(fn)?.has(name) === true;
}
