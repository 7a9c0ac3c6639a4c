/**
 * Finds the doors that a cycle of the user's may pass through. A call into a closed package is taken to run anything
 * that the package was ever handed, and whatever that holds or returns. Where such a function soon calls into the
 * package again, the door that it went in by and the one that it calls are opened.
 */
import { groupBy } from '../model/group-by.js';
import { isCall, type Op, RETURN } from '../summary/ops.js';
import { isBuiltinName } from './builtins/paths.js';
import type { DoorCalls, Handed, Use } from './flow/boundary.js';
import type { Call, Context } from './flow/context.js';
import { type Flow, stands } from './flow/flow.js';
import type { Door, HeapObject } from './flow/objects.js';
import { Kind, type Value, WEAK } from './flow/values.js';
import { LIMITS } from './limits.js';

/** How far into a handed object its functions are looked for. */
const NESTING = 2;

/** How a context came to be suspected. */
interface Trail {
  /** The door that a function which leads to it went in by. */
  door: Door;
  /** That is a method of an instance, which most of what it is handed to only looks at. */
  isMethod: boolean;
  /** It was not handed over itself, but is what such a function returns. */
  isReturned: boolean;
  isPastUser: boolean;
}

/** The contexts of the functions that a package could run, given what it was handed. */
function runnableFrom({ objects, network, contexts }: Flow, handed: readonly Handed[]): Map<Context, Trail> {
  const found = new Map<Context, Trail>();
  const held = new Map<HeapObject, [door: Door, depth: number, isMethod: boolean]>();
  const hold = (values: readonly Value[], door: Door, depth: number, isMethod: boolean): void => {
    for (const value of values) {
      const object = objects.of(value);
      const isWorthIt = object.kind >= Kind.Closure || (object.kind < Kind.Text && depth <= NESTING);
      if (isWorthIt && !(value & WEAK) && !held.has(object)) held.set(object, [door, depth, isMethod]);
    }
  };
  for (const { door, cell } of handed) hold(network.valuesOf(cell), door, 0, false);
  for (const [object, [door, depth, isMethod]] of held) {
    if (object.kind === Kind.Made) hold(network.valuesOf(object.internals?.get('target')), door, depth, isMethod);
    else if (object.kind === Kind.Closure) {
      const all = object.contexts ? contexts.contextsFor(object) : contexts.contextsOf(object.fn);
      for (const context of all.slice(0, LIMITS.guessedContexts)) {
        found.set(context, { door, isMethod, isReturned: depth > NESTING + 1, isPastUser: context.fn.module.isOwn });
        hold(context.valuesAt(RETURN), door, NESTING + 2, isMethod);
      }
    } else {
      // The fields of an instance are its own affair, and its methods are what it offers.
      for (const { source } of objects.classOf(object) ? [] : (object.writes ?? []))
        hold(network.valuesOf(source), door, depth + 1, isMethod);
      hold(object.prototypes ?? [], door, depth, true);
    }
  }
  return found;
}

/** `(store) => (action) => store.dispatch(action)`: it keeps something that only the package can have given, and calls it. */
function callsWhatItWasGiven(context: Context): boolean {
  const { captures, ops } = context.fn.summary;
  return captures.some(
    ({ slot, owner, ownerSlot }) =>
      context.valuesAt(slot).length === 0 &&
      context.fn.module.functions[owner]!.summary.declaredParams.includes(ownerSlot) &&
      ops.some((op) => op.from === slot && isCall(op) && !isBuiltinName(op.name)),
  );
}

/** Adds the contexts that these lead to within a few calls. */
function extend(trails: Map<Context, Trail>, withDeferred: boolean): void {
  let level = [...trails.keys()];
  for (let calls = 0; calls < LIMITS.doorDistance; calls++) {
    const next: Context[] = [];
    for (const context of level) {
      const trail = trails.get(context)!;
      for (const link of trail.isMethod && calls > 0 ? [] : context.links) {
        const { target, weak, call } = link;
        if (!target || weak || (call.deferred && !withDeferred)) continue;
        const isPastUser = trail.isPastUser || target.fn.module.isOwn;
        const known = trails.get(target);
        if ((known && (known.isPastUser || !isPastUser)) || !stands(link)) continue;
        trails.set(target, isPastUser === trail.isPastUser ? trail : { ...trail, isPastUser });
        next.push(target);
      }
    }
    level = next;
  }
}

export class Doors {
  /** Those that have been given out to be opened. */
  private readonly tried = new Set<Door>();
  /** By package, how many calls into it and values handed to it there were when it was last looked at. */
  private readonly traffic = new Map<string, number>();
  private readonly suspected = new Set<Op>();
  private suspects = new Map<Door, Call[]>();

  /** With `withDeferred`, cycles through the event loop are wanted too. */
  constructor(
    private readonly flow: Flow,
    private readonly withDeferred: boolean,
  ) {}

  private suspect(door: Door, ...calls: Call[]): void {
    for (const { op } of calls) this.suspected.add(op);
    if (!this.tried.has(door) && !this.suspects.get(door)?.push(...calls)) this.suspects.set(door, calls);
  }

  private isWanted(door: Door): boolean {
    return this.suspects.has(door) || this.tried.has(door);
  }

  private examine(handed: Handed[], uses: Use[]): void {
    const { flow } = this;
    const trails = runnableFrom(flow, handed);
    const withFunctions = new Set([...trails.values()].map(({ door }) => door));
    for (const [context, { door, isPastUser, isReturned }] of trails)
      if (isPastUser && isReturned && callsWhatItWasGiven(context)) this.suspect(door);
    extend(trails, this.withDeferred);
    for (const { door, call } of uses) {
      const trail = trails.get(call.caller);
      // A component renders what it was made from, as in `styled(Panel)`, and nothing else that its package has.
      if (!trail?.isPastUser || (door !== trail.door && (call.form === 'jsx' || trail.isMethod))) continue;
      this.suspect(trail.door);
      this.suspect(door, call);
    }
    // What one door gives is of no use without the other that it is handed to, as in `pipe(map(f))`.
    for (const { door, cell } of handed) {
      for (const value of flow.network.valuesOf(cell)) {
        const given = flow.objects.of(value);
        const source = given.kind === Kind.Opaque ? given.door : undefined;
        if (!source || source.module.package !== door.module.package) continue;
        if (this.isWanted(source)) this.suspect(door);
        if (withFunctions.has(source) && this.isWanted(door)) this.suspect(source);
      }
    }
  }

  get calls(): DoorCalls {
    return { suspected: this.suspected, unopened: [...this.suspects.values()].flat() };
  }

  /** The doors that a cycle may pass through. None is given twice. */
  findSuspects(): Door[] {
    const { boundary } = this.flow;
    for (const door of this.suspects.keys()) this.tried.add(door);
    this.suspects = new Map();
    // What a subclass overrides may be called by any method of its parent.
    for (const door of boundary.extended) this.suspect(door);
    const packageBehind = ({ door }: { door: Door }): string => door.module.package;
    const usesByPackage = groupBy(boundary.uses, packageBehind);
    for (const [name, handed] of groupBy(boundary.handed, packageBehind)) {
      const uses = usesByPackage.get(name)?.filter(({ call }) => this.withDeferred || !call.deferred) ?? [];
      const hasGrown = this.traffic.get(name) !== handed.length + uses.length;
      this.traffic.set(name, handed.length + uses.length);
      if (hasGrown && uses.some(({ door }) => !this.tried.has(door))) this.examine(handed, uses);
    }
    return [...this.suspects.keys()];
  }
}
