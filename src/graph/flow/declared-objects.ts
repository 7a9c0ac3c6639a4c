/**
 * One object stands for all of a declared type. Its fields are those of the class's representative, or what the
 * interface declares, and a call of its method reaches that of each class which extends or implements the type.
 */
import { NONE } from '../../summary/ops.js';
import type { TypeName } from '../../summary/summary.js';
import { isPrimitiveType } from '../../summary/types.js';
import { OF_PLATFORM } from '../builtins/paths.js';
import { LIMITS } from '../limits.js';
import { type LinkedModule, outerMethod } from '../linked.js';
import { type DeclaredType, TypeTable } from '../linking/type-table.js';
import { describeReceiver, SAME_KIND } from '../text/receivers.js';
import type { Agenda } from './agenda.js';
import type { Classes } from './classes.js';
import type { ContextTable } from './context-table.js';
import type { Call } from './context.js';
import type { Heap, View } from './heap.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import { type Closure, type Data, functionOf, type HeapObject } from './objects.js';
import { type Cell, Kind, type Value, WEAK } from './values.js';

/** The methods of one name among a type's classes. */
interface Overrides {
  callees: Cell;
  /** By callee, the first class that has it. */
  classes: Map<Value, TypeState>;
}

class TypeState {
  /** Made when the type is first given to something. */
  object: Data | undefined = undefined;
  closure: Closure | undefined = undefined;
  /** Itself and the classes below it, as far as their modules have been solved. */
  readonly classes: TypeState[] = [];
  readonly methods = new Map<string, Overrides>();
  isExtended = false;

  constructor(readonly type: DeclaredType) {}
}

export class DeclaredObjects {
  readonly table = new TypeTable();
  private readonly states = new Map<DeclaredType, TypeState>();
  private readonly byObject = new Map<HeapObject, TypeState>();
  private readonly collections = new Map<Cell, Cell>();
  /** By generic type and position, what the program gives it there. */
  private readonly parameters = new Map<DeclaredType, Cell[]>();
  /** Modules that only lend types, and have a class that was asked for. */
  readonly wanted: LinkedModule[] = [];
  private readonly asked = new Set<LinkedModule>();

  constructor(
    private readonly objects: ObjectTable,
    private readonly network: Network,
    private readonly heap: Heap,
    private readonly contexts: ContextTable,
    private readonly agenda: Agenda,
    private readonly classes: Classes,
    modules: readonly LinkedModule[],
  ) {
    for (const module of modules) {
      for (const { supertypes } of module.summary.types) {
        for (const parent of supertypes.map((name) => this.table.find(module, name)))
          if (parent) this.stateOf(parent).isExtended = true;
      }
    }
  }

  private stateOf(type: DeclaredType): TypeState {
    let state = this.states.get(type);
    if (!state) this.states.set(type, (state = new TypeState(type)));
    return state;
  }

  private objectOf(state: TypeState): Data {
    if (state.object) return state.object;
    const object = (state.object = this.objects.data(Kind.Declared));
    const { module, declaration } = state.type;
    object.isShared = true;
    this.byObject.set(object, state);
    if (state.closure) this.attach(object, state.closure);
    else if (!module.isOwn && declaration.slot !== NONE && !this.asked.has(module)) {
      this.asked.add(module);
      this.wanted.push(module);
    }
    return object;
  }

  private attach(object: Data, closure: Closure): void {
    this.heap.addPrototype(object, this.classes.representativeOf(closure).value);
  }

  private collectionOf(elements: Cell): Cell {
    let cell = this.collections.get(elements);
    if (!cell) {
      const array = this.objects.data(Kind.Array);
      array.isShared = true;
      // It stands for a map as well.
      this.heap.addPrototype(array, this.objects.native('Map.prototype').value);
      this.heap.addElements(array, elements);
      this.collections.set(elements, (cell = this.network.cellOf(array.value)));
    }
    return cell;
  }

  private parameterOf(generic: DeclaredType, position: number): Cell {
    const cells = this.parameters.get(generic) ?? this.parameters.set(generic, []).get(generic)!;
    return (cells[position] ??= this.network.newCell());
  }

  /** Lets an object of each of the types flow to the cell. One that is not the user's is the platform's. */
  seed(start: LinkedModule, types: readonly TypeName[], to: Cell, mode: number = 0): void {
    const pending = types.map((type): [LinkedModule, TypeName] => [start, type]);
    const aliases = new Set<DeclaredType>();
    for (const [module, { name, depth }] of pending) {
      const [, generic, position] = name.endsWith('>') ? /^(.*)<(\d+)>$/.exec(name)! : [];
      const type = this.table.find(module, generic ?? name);
      if (generic === undefined ? isPrimitiveType(name) : !type) continue;
      if (type && type.declaration.alternatives.length > 0 && generic === undefined) {
        if (aliases.size === aliases.add(type).size) continue;
        for (const other of type.declaration.alternatives)
          pending.push([type.module, { name: other.name, depth: depth + other.depth }]);
        continue;
      }
      const object =
        generic === undefined && (type ? this.objectOf(this.stateOf(type)) : this.objects.opaque(OF_PLATFORM));
      let cell = object ? this.network.cellOf(object.value) : this.parameterOf(type!, Number(position));
      for (let i = 0; i < depth; i++) cell = this.collectionOf(cell);
      this.network.flow(cell, to, mode);
    }
  }

  private seedMember(state: TypeState, list: 'fields' | 'methods', name: string, to: Cell, mode: number): void {
    for (const { module, declaration } of this.table.lineageOf(state.type)) {
      const member = declaration[list].find((each) => each.name === name);
      if (member) return this.seed(module, member.types, to, mode);
    }
  }

  /** Gives a property what the type declares for it. */
  settle({ object, name, cell }: View): void {
    this.seedMember(this.byObject.get(object)!, 'fields', name, cell, 0);
  }

  private addOverrides({ callees, classes }: Overrides, name: string, state: TypeState): void {
    this.network.watch(this.heap.view(this.classes.representativeOf(state.closure!), name), (callee) => {
      if (!classes.has(callee)) classes.set(callee, state);
      this.network.add(callees, callee);
    });
  }

  /**
   * A type says what could be there, and not what is. Gives the weakness of the call of a method of `reached`, or
   * undefined where that is not worth a guess.
   */
  private doubtOf({ caller, op }: Call, declared: TypeState, reached: TypeState, callee: Value): number | undefined {
    if (reached === declared) return 0;
    const { name, way, isEntry } = describeReceiver(caller.fn, op);
    if (SAME_KIND.test(name)) return 0;
    // A class that hands a call on to one object of its own supertype stands for that object, and seldom nests.
    const isItself = functionOf(this.objects.of(callee)) === outerMethod(caller.fn);
    if (isItself && (way === 'tested' || (name !== '' && !way && !isEntry))) return undefined;
    const isVisited = name === '' && op.args.length > 0;
    if (isItself || isVisited || declared.closure || declared.classes[0] === reached) return 0;
    // An interface that many classes implement, such as `Disposable`, does not say which of them is meant.
    return declared.classes.length > LIMITS.namesakes ? undefined : WEAK;
  }

  invoke(call: Call, declared: Data, name: string, weak: number): void {
    const state = this.byObject.get(declared)!;
    let overrides = state.methods.get(name);
    if (!overrides) {
      state.methods.set(name, (overrides = { callees: this.network.newCell(), classes: new Map() }));
      for (const each of state.classes) this.addOverrides(overrides, name, each);
    }
    const { callees, classes } = overrides;
    this.network.watch(callees, (callee) => {
      const reached = classes.get(callee) ?? state;
      const doubt = this.doubtOf(call, state, reached, callee);
      if (doubt === undefined) return;
      const { value } =
        reached.isExtended || !reached.closure
          ? this.objectOf(reached)
          : this.classes.representativeOf(reached.closure);
      this.agenda.arrivals.push({
        call,
        callee: callee | weak | doubt,
        receiver: this.network.cellOf(value),
        isOnShared: true,
      });
    });
    if (call.result) this.seedMember(state, 'methods', name, call.result, weak);
  }

  /** Enters the classes and the type arguments of a module whose top level has run. */
  declare(module: LinkedModule): void {
    const top = this.contexts.topLevelOf(module);
    for (const declaration of module.summary.types) {
      const closure = top.valuesAt(declaration.slot).map((value) => this.objects.of(value))[0];
      if (closure?.kind !== Kind.Closure) continue;
      const state = this.stateOf(this.table.of(module, declaration));
      state.closure = closure;
      if (state.object) this.attach(state.object, closure);
      for (const above of this.table.lineageOf(state.type).map((type) => this.stateOf(type))) {
        above.classes.push(state);
        for (const [name, overrides] of above.methods) this.addOverrides(overrides, name, state);
      }
    }
    for (const { generic, position, types } of module.summary.typeArguments) {
      const type = this.table.find(module, generic);
      // Each use of a generic type has its own argument, and this is all of them.
      if (type) this.seed(module, types, this.parameterOf(type, position), WEAK);
    }
  }
}
