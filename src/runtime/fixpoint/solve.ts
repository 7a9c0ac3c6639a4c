import type { SetStore, Store, Untyped, ValueStore } from './stores.js';

/** A sort of equation: `bool`, `set`, a user's lattice. */
export interface Kind {
  name: string;
  createStore(): Store;
  /** A store for such a value in a map. Maps have none: they do not nest. */
  createEntry?(): SetStore | ValueStore<Untyped>;
}

/** Started anew for each solving. It emits what it knows at once, and returns what reacts to a change of an input. */
export type Rule = (emit: (change: unknown) => void) => ((change: Untyped, input: number) => void) | void;

export interface Definition {
  readonly kind: Kind;
  /** A function until a lazy definition has been run. */
  inputs: Definition[] | (() => Definition[]);
  rule: Rule | undefined;
  /** One of its callbacks is running. */
  busy: boolean;
  solution: Store | undefined;
}

/** What one solving knows of an equation. Kept apart from it, so a callback may throw, or solve another, harmlessly. */
interface Work {
  definition: Definition;
  store: Store;
  react: ReturnType<Rule>;
  readers: { work: Work; input: number }[];
  queued: boolean;
}

function whileBusy<Result>(definition: Definition, action: () => Result): Result {
  definition.busy = true;
  try {
    return action();
  } finally {
    definition.busy = false;
  }
}

function inputsOf(definition: Definition): Definition[] {
  if (definition.busy) {
    throw new Error(
      'get() needs an equation that is still being defined. Inside a definition, combine equations instead of reading them.',
    );
  }
  if (typeof definition.inputs === 'function') definition.inputs = whileBusy(definition, definition.inputs);
  return definition.inputs;
}

/** The unsolved equations that `goal` needs, each after its inputs as far as cycles allow. */
function discover(goal: Definition): Definition[] {
  const ordered: Definition[] = [];
  const seen = new Set([goal]);
  const stack = [{ definition: goal, next: 0 }];
  for (let top = stack.at(-1); top; top = stack.at(-1)) {
    const input = inputsOf(top.definition)[top.next++];
    if (!input) {
      ordered.push(top.definition);
      stack.pop();
    } else if (!input.solution && !seen.has(input)) {
      seen.add(input);
      stack.push({ definition: input, next: 0 });
    }
  }
  // A lazy definition may have called `get()` on some of them meanwhile.
  return ordered.filter((definition) => !definition.solution);
}

function deliver({ definition, react }: Work, changes: Iterable<unknown>, input: number): void {
  whileBusy(definition, () => {
    for (const change of changes) react?.(change, input);
  });
}

function connect(definitions: Definition[]): Work[] {
  const works = new Map<Definition, Work>();
  const plans = definitions.map((definition) => ({ definition, rule: definition.rule!, inputs: inputsOf(definition) }));
  for (const { definition, rule } of plans) {
    const store = definition.kind.createStore();
    const react = whileBusy(definition, () => rule((change) => store.add(change)));
    works.set(definition, { definition, store, react, readers: [], queued: true });
  }
  for (const { definition, inputs } of plans) {
    const work = works.get(definition)!;
    for (const [input, source] of inputs.entries()) {
      const unsolved = works.get(source);
      if (unsolved) unsolved.readers.push({ work, input });
      else deliver(work, source.solution!.contents(), input);
    }
  }
  return [...works.values()];
}

function propagate(works: Work[]): void {
  let round = works;
  while (round.length > 0) {
    const nextRound: Work[] = [];
    for (const source of round) {
      source.queued = false;
      const news = source.store.takeNews();
      if (news.length === 0) continue;
      for (const { work, input } of source.readers) {
        deliver(work, news, input);
        if (!work.queued) nextRound.push(work);
        work.queued = true;
      }
    }
    round = nextRound;
  }
}

/** Gives `goal`, and every equation that it needs, its solution. */
export function solve(goal: Definition): void {
  const works = connect(discover(goal));
  propagate(works);
  for (const { definition, store } of works) {
    definition.solution ??= store;
    // Lets the equations behind a solution be collected.
    definition.inputs = [];
    definition.rule = undefined;
  }
}
