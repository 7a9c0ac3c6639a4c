/** What else a module does with the receiver of a call, which says what kind of object that is. */
import { Code, Flag, type Op } from '../../summary/ops.js';
import { Paths } from '../../summary/paths.js';
import type { LinkedFunction, LinkedModule } from '../linked.js';

interface Uses {
  /** By method call, its receiver as a path. */
  receivers: Map<Op, string>;
  /** By receiver, the methods that are called on it. */
  methods: Map<string, Set<string>>;
}

/** Each method has a `this` of its own, and `that` is another, but `this.list` and `that.list` are one thing. */
function receiverAt(paths: Paths, { summary }: LinkedFunction, op: Op): string {
  const path = paths.of(summary, op).slice(0, -op.name.length - 1);
  return path.endsWith('.') ? '' : path.replace(/^\d+ 0\./, 'this.');
}

function usesIn(module: LinkedModule): Uses {
  const paths = new Paths(module.summary);
  const uses: Uses = { receivers: new Map(), methods: new Map() };
  for (const fn of module.functions) {
    for (const op of fn.summary.ops) {
      if (op.code !== Code.Invoke || op.from < 0 || op.flags & Flag.Computed) continue;
      const receiver = receiverAt(paths, fn, op);
      uses.receivers.set(op, receiver);
      if (receiver && !uses.methods.get(receiver)?.add(op.name)) uses.methods.set(receiver, new Set([op.name]));
    }
  }
  return uses;
}

export class Companions {
  private readonly known = new Map<LinkedModule, Uses>();

  private usesOf(module: LinkedModule): Uses {
    return this.known.get(module) ?? this.known.set(module, usesIn(module)).get(module)!;
  }

  /** `.document.body` for a global's part. Other paths start with where their variable is. */
  pathOf({ module }: LinkedFunction, op: Op): string {
    return this.usesOf(module).receivers.get(op) ?? '';
  }

  /** The other methods that are called on the same variable or property. */
  methodsBeside(caller: LinkedFunction, op: Op): string[] {
    const methods = this.usesOf(caller.module).methods.get(this.pathOf(caller, op)) ?? [];
    return [...methods].filter((name) => name !== op.name);
  }
}
