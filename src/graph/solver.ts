/** Puts the solver's parts together, each with the others that it uses, and runs them on one stage after another. */
import { Applier } from './builtins/apply.js';
import { UnknownMethods } from './builtins/unknown-methods.js';
import { Access } from './flow/access.js';
import { Agenda } from './flow/agenda.js';
import { Boundary } from './flow/boundary.js';
import { Calling } from './flow/calling.js';
import { Classes } from './flow/classes.js';
import { ContextTable } from './flow/context-table.js';
import { Copier } from './flow/copier.js';
import { Credit } from './flow/credit.js';
import { Decisions } from './flow/decisions.js';
import { DeclaredObjects } from './flow/declared-objects.js';
import { Dispatcher } from './flow/dispatcher.js';
import type { Flow } from './flow/flow.js';
import { Handover } from './flow/handover.js';
import { Heap } from './flow/heap.js';
import { Invoking } from './flow/invoking.js';
import { LateAccessors } from './flow/late-accessors.js';
import { Linker } from './flow/linker.js';
import { Narrowing } from './flow/narrowing.js';
import { Nesting } from './flow/nesting.js';
import { Network } from './flow/network.js';
import { ObjectTable } from './flow/object-table.js';
import type { Door } from './flow/objects.js';
import { Operations } from './flow/operations.js';
import { Patches } from './flow/patches.js';
import { Propagation } from './flow/propagation.js';
import { Protocols } from './flow/protocols.js';
import { Roots } from './flow/roots.js';
import { Seeding } from './flow/seeding.js';
import { Starting } from './flow/starting.js';
import type { ClosedModule, LinkedModule } from './linked.js';
import type { Wanted } from './linking/exports.js';
import { Islands } from './linking/islands.js';

/** Reads what the solver comes to need of the dependencies. */
export interface Library {
  /** Sets `module.targets[request]` for each. */
  load(wanted: Wanted[]): Promise<void>;
  /** Undefined if it cannot be read. */
  open(module: ClosedModule): Promise<LinkedModule | undefined>;
}

export interface Solver {
  flow: Flow;
  /** Runs modules that import each other, and then every function of theirs that nothing has called. */
  takeIn(modules: LinkedModule[]): Promise<void>;
  /** Puts the real exports behind the doors. */
  open(doors: Door[]): Promise<void>;
  /** Does what was left for when all callers are known. */
  finish(): Promise<void>;
}

/** More than most programs need, as room that is not used costs nothing. */
function expectedCells(modules: readonly LinkedModule[]): number {
  let operations = 1024;
  for (const { summary } of modules) for (const { ops } of summary.functions) operations += ops.length;
  return operations * 8;
}

export function createSolver(modules: readonly LinkedModule[], library: Library): Solver {
  const objects = new ObjectTable();
  const network = new Network(objects, expectedCells(modules));
  const heap = new Heap(objects, network);
  const contexts = new ContextTable(objects, network, new Islands(modules));
  const agenda = new Agenda(objects, network);
  const linker = new Linker(objects, network, heap, contexts);
  const boundary = new Boundary(network, agenda);
  const access = new Access(objects, network, heap, agenda, linker, boundary);
  const protocols = new Protocols(objects, network, heap, agenda, access);
  const copier = new Copier(objects, network, heap, linker, access);
  const lateAccessors = new LateAccessors(network, agenda, access);
  const applier = new Applier({
    objects,
    network,
    heap,
    agenda,
    linker,
    boundary,
    access,
    protocols,
    copier,
    lateAccessors,
  });

  const credit = new Credit(network);
  const classes = new Classes(objects, network, heap, contexts, credit);
  const handover = new Handover(objects, network, heap, protocols);
  const dispatcher = new Dispatcher(objects, network, contexts, agenda, classes, credit, handover);
  const calling = new Calling(
    objects,
    network,
    heap,
    contexts,
    agenda,
    access,
    protocols,
    boundary,
    classes,
    credit,
    dispatcher,
    applier,
  );
  const declared = new DeclaredObjects(objects, network, heap, contexts, agenda, classes, modules);
  const invoking = new Invoking(objects, network, heap, agenda, access, boundary, declared);
  const patches = new Patches(objects, network);
  const narrowing = new Narrowing(objects, network, heap, agenda);
  const operations = new Operations(
    objects,
    network,
    heap,
    agenda,
    access,
    protocols,
    copier,
    invoking,
    patches,
    narrowing,
  );
  const starting = new Starting(objects, network, heap, contexts, agenda, linker, access, operations);

  const propagation = new Propagation(network, contexts.all, agenda, starting, operations, calling, dispatcher);
  const decisions = new Decisions(heap, agenda, linker, classes, declared, dispatcher);
  const unknownMethods = new UnknownMethods(objects, network, contexts.all, boundary, applier);
  const roots = new Roots(objects, contexts, classes, dispatcher, declared.table);
  const seeding = new Seeding(objects, network, heap, contexts.all, classes, declared);
  const nesting = new Nesting(objects, network, heap, classes, dispatcher);

  /** The modules whose top level has been started, and whose classes have yet to be entered. */
  const undeclared: LinkedModule[] = [];

  function declareTypes(): boolean {
    const started = undeclared.splice(0);
    for (const module of started) declared.declare(module);
    for (const module of declared.wanted.splice(0)) {
      contexts.topLevelOf(module);
      undeclared.push(module);
    }
    return started.length > 0 || undeclared.length > 0;
  }

  /** What is tried when values have stopped flowing, the surest first. Each says whether it did anything. */
  const fallbacks = [
    declareTypes,
    (): boolean => lateAccessors.run(contexts.accounts),
    (): boolean => unknownMethods.next(),
    (): boolean => roots.next(),
    (): boolean => seeding.next(),
  ];

  /** False if it stopped to wait for modules. */
  function work(): boolean {
    do {
      propagation.flush();
      if (linker.waiting.length > 0) return false;
    } while (decisions.takeOne() || fallbacks.some((attempt) => attempt()));
    return true;
  }

  async function runStage(): Promise<void> {
    dispatcher.stage++;
    while (!work()) {
      const waiting = linker.waiting.splice(0);
      await library.load([...new Set(waiting.map(([wanted]) => wanted))].flat());
      for (const [, retry] of waiting) network.jobs.push(retry);
    }
  }

  return {
    flow: { objects, network, heap, contexts, boundary, types: declared.table },
    takeIn(group) {
      for (const module of group) {
        contexts.topLevelOf(module);
        undeclared.push(module);
      }
      return runStage();
    },
    async open(doors) {
      const opened = await Promise.all(doors.map((door) => library.open(door.module)));
      for (const [index, module] of opened.entries()) if (module) linker.open(doors[index]!, module);
      return runStage();
    },
    async finish() {
      if (patches.releaseRepeated(dispatcher.links)) await runStage();
      if (nesting.run()) await runStage();
    },
  };
}
