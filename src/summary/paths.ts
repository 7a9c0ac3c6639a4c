/** Finds what a slot was written by, across the functions of one module. */
import { Code, Flag, NONE, type Op, type Slot } from './ops.js';
import type { FunctionSummary, ModuleSummary } from './summary.js';

const GLOBAL_OBJECT = /^(globalThis|window|self|global)$/;

/** Spells out `console.log` or `Parser.prototype.parse`, the same in every function of the module. */
export class Paths {
  private readonly writers = new Map<FunctionSummary, (Op | undefined)[]>();

  constructor(private readonly module: Pick<ModuleSummary, 'functions' | 'requests'>) {}

  writerOf(fn: FunctionSummary, slot: Slot): Op | undefined {
    let writers = this.writers.get(fn);
    if (!writers) {
      this.writers.set(fn, (writers = new Array<Op | undefined>(fn.slots)));
      for (const op of fn.ops) if (op.to !== NONE) writers[op.to] = op;
    }
    return writers[slot];
  }

  /** `import * as fs`, `import fs` and `require('node:fs')` all give one object. */
  private ofImport({ index, name }: Op): string {
    const specifier = this.module.requests[index]!.specifier.replace(/^node:/, '');
    return `import ${specifier} ${name === '' || name === '*' || name === 'default' ? '' : `.${name}`}`;
  }

  of(start: FunctionSummary, access: Op): string {
    let [fn, slot, path] = [
      start,
      access.from,
      `.${access.name}${access.key === NONE ? '' : `[${access.key} ${start.start}]`}`,
    ];
    if (access.code === Code.Global) return path;
    // What a pattern takes apart is moved to a slot of its own.
    let isPattern = (access.flags & Flag.Pattern) !== 0;
    for (let step = 0; step < 8; step++) {
      const capture = fn.captures.find((each) => each.slot === slot);
      if (capture) [fn, slot] = [this.module.functions[capture.owner]!, capture.ownerSlot];
      const op = this.writerOf(fn, slot);
      if (op?.code === Code.Global) return GLOBAL_OBJECT.test(op.name) ? path : `.${op.name}${path}`;
      if (op?.code === Code.Import || op?.code === Code.Require) return this.ofImport(op) + path;
      if (op?.code === Code.Load) path = `.${op.name}${path}`;
      else if (!op || !(op.flags & Flag.Narrowed || (isPattern && op.code === Code.Move))) break;
      isPattern = (op.flags & Flag.Pattern) !== 0;
      slot = op.from;
    }
    return `${fn.start} ${slot}${path}`;
  }
}
