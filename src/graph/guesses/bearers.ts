/** The user's functions by the names of the properties that hold them. */
import { groupBy } from '../../model/group-by.js';
import { Code } from '../../summary/ops.js';
import type { Account } from '../flow/context.js';
import type { Flow } from '../flow/flow.js';
import { type Closure, functionOf, type HeapObject, isMethod } from '../flow/objects.js';
import { type Cell, Kind, WEAK } from '../flow/values.js';
import { isCalled, type LinkedFunction, type LinkedModule } from '../linked.js';
import type { Island } from '../linking/islands.js';
import type { TypeTable } from '../linking/type-table.js';

const isInTest = ({ module }: LinkedFunction): boolean => /\.(spec|test)\.\w+$/.test(module.id);

/** The class or object that a method is written on, in lower case. Empty if there is none. */
export function ownerOf({ name, module }: LinkedFunction): string {
  const owner = name.replace('.prototype.', '.').split('.').at(-2) ?? '';
  // `export default class {}` goes by the name of its file.
  return (owner === 'default' ? (/([\w$-]+)[^/\\]*$/.exec(module.id)?.[1] ?? owner) : owner).toLowerCase();
}

/** A class or a TypeScript namespace has it, and no instance does. */
const isStaticMember = ({ home, fn }: Closure): boolean =>
  home?.kind === Kind.Closure ? fn.kind === 'method' : home?.site?.code === Code.Object && home.site.name !== '';

interface InReach {
  shared: LinkedFunction[];
  /** Only its own module sees what a test defines. */
  inTests: Map<LinkedModule, LinkedFunction[]>;
}

const NO_FUNCTIONS: LinkedFunction[] = [];

export class Bearers {
  private readonly byName = new Map<string, Set<LinkedFunction>>();
  private readonly byIsland = new Map<string, Map<Island | undefined, Map<string, InReach>>>();
  readonly types: TypeTable;
  private readonly statics = new Set<LinkedFunction>();
  /** By method, the prototype that has it. */
  private readonly methods = new Map<LinkedFunction, HeapObject>();
  /** By name, what was written to the properties of that name, where that has instances or lists. */
  private readonly fields = new Map<string, Cell[]>();
  private ofLeftOut: Set<LinkedFunction> | undefined;
  private readonly held = new Map<string, Set<HeapObject>>();

  constructor(private readonly flow: Flow) {
    const { objects, network } = flow;
    this.types = flow.types;
    for (const { writes } of objects.all) {
      for (let i = 0; writes && i < writes.length; i++) {
        const { name, source } = writes[i]!;
        let hasObjects = false;
        for (const value of network.valuesOf(source)) {
          const closure = objects.of(value);
          hasObjects ||= closure.kind <= Kind.Set && !(value & WEAK);
          if (closure.kind !== Kind.Closure || !closure.fn.module.isOwn || closure.fn.kind === 'constructor') continue;
          // An unknown key lets every entry of a table through, and each has a name of its own.
          if (value & WEAK && closure.fn.name.includes('.') && !isCalled(closure.fn, name) && closure.patchRank === 0)
            continue;
          if (!this.byName.get(name)?.add(closure.fn)) this.byName.set(name, new Set([closure.fn]));
          if (isStaticMember(closure)) this.statics.add(closure.fn);
          if (isMethod(closure)) this.methods.set(closure.fn, closure.home!);
        }
        if (hasObjects && name && !this.fields.get(name)?.push(source)) this.fields.set(name, [source]);
      }
    }
  }

  private islandOf(fn: LinkedFunction): Island | undefined {
    return this.flow.contexts.contextsOf(fn)[0]?.account.island;
  }

  /** Only those that the caller could meet: of its package, joined to it by imports, and no test's stand-ins. */
  of(name: string, { fn, island }: Account): LinkedFunction[] {
    const bearers = this.byIsland.get(name) ?? this.sort(name);
    const { shared = NO_FUNCTIONS, inTests } = bearers.get(island)?.get(fn.module.package) ?? {};
    const own = inTests?.get(fn.module);
    return own ? [...shared, ...own] : shared;
  }

  /** Once for a name, as a large program may have thousands of methods that bear it, and as many calls. */
  private sort(name: string): Map<Island | undefined, Map<string, InReach>> {
    const byIsland = new Map<Island | undefined, Map<string, InReach>>();
    for (const [island, onIsland] of groupBy(this.byName.get(name) ?? [], (bearer) => this.islandOf(bearer))) {
      const byPackage = new Map<string, InReach>();
      for (const [folder, all] of groupBy(onIsland, ({ module }) => module.package)) {
        const shared = all.filter((bearer) => !isInTest(bearer));
        byPackage.set(folder, { shared, inTests: groupBy(all.filter(isInTest), ({ module }) => module) });
      }
      byIsland.set(island, byPackage);
    }
    this.byIsland.set(name, byIsland);
    return byIsland;
  }

  /** Whether the function's class is, extends or implements one of the types that the module names. */
  belongsTo(fn: LinkedFunction, module: LinkedModule, names: string[]): boolean {
    const type = this.types.classOf(fn);
    const lineage = type ? this.types.lineageOf(type) : [];
    return names.some((name) => lineage.includes(this.types.find(module, name)!));
  }

  /** The prototypes of the instances that some property of the name holds, alone or in a collection. */
  heldUnder(name: string): ReadonlySet<HeapObject> {
    let prototypes = this.held.get(name);
    if (prototypes) return prototypes;
    this.held.set(name, (prototypes = new Set()));
    const { objects, network } = this.flow;
    const objectsIn = (cell: Cell): HeapObject[] =>
      network.valuesOf(cell).flatMap((value) => (value & WEAK ? [] : objects.of(value)));
    for (const object of new Set(this.fields.get(name)?.flatMap(objectsIn))) {
      const list = object.kind === Kind.Map || object.kind === Kind.Set ? object.contents : object;
      const items = list?.kind === Kind.Array ? (list.writes ?? []).flatMap(({ source }) => objectsIn(source)) : [];
      for (const each of [object, ...items]) if (objects.classOf(each)) prototypes.add(objects.all[each.shape]!);
    }
    return prototypes;
  }

  /** Whether an object that a limit kept out of some variable has the function, itself or from its classes. */
  isOfLeftOut(fn: LinkedFunction): boolean {
    if (!this.ofLeftOut) {
      const { objects, network, heap } = this.flow;
      const holders = new Set([...network.leftOut].flatMap((object) => [...heap.chainOf(object)]));
      const values = [...holders].flatMap(({ writes = [] }) =>
        writes.flatMap(({ source }) => network.valuesOf(source)),
      );
      this.ofLeftOut = new Set(values.flatMap((value) => (value & WEAK ? [] : (functionOf(objects.of(value)) ?? []))));
    }
    return this.ofLeftOut.has(fn);
  }

  prototypeOf(method: LinkedFunction): HeapObject | undefined {
    return this.methods.get(method);
  }

  isStatic(fn: LinkedFunction): boolean {
    return this.statics.has(fn);
  }

  isOfClass(fn: LinkedFunction): boolean {
    return this.methods.has(fn);
  }
}
