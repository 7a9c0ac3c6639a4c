/** What the solver has found so far, for the phases that only read it. */
import { Code } from '../../summary/ops.js';
import type { TypeTable } from '../linking/type-table.js';
import type { Boundary } from './boundary.js';
import type { ContextTable } from './context-table.js';
import type { Link } from './context.js';
import type { Heap } from './heap.js';
import type { Network } from './network.js';
import type { ObjectTable } from './object-table.js';
import { mayBeBuiltin, Reached } from './reached.js';

export interface Flow {
  objects: Pick<ObjectTable, 'all' | 'of' | 'kindOf' | 'classOf'>;
  network: Pick<Network, 'valuesOf' | 'is' | 'leftOut' | 'carriesText'>;
  heap: Pick<Heap, 'chainOf' | 'existingView' | 'isWritten'>;
  contexts: Pick<ContextTable, 'all' | 'accounts' | 'topLevels' | 'contextsOf' | 'contextsFor'>;
  boundary: Pick<Boundary, 'uses' | 'handed' | 'extended'>;
  types: TypeTable;
}

/** False for a link that stood in for something which has since become known. */
export function stands({ call, target, weak }: Link): boolean {
  if (!target) return false;
  if (!call.byName && !weak && !call.door?.isOpen) return true;
  const reached = call.caller.account.reachedAt(call.op);
  // A guess about a package goes once reading it has shown the callee, which it does not always do.
  if (call.door?.isOpen && !call.byName) return (reached & (Reached.Named | Reached.Builtin)) === 0;
  // A place that surely reaches built-ins, or the program's functions, is not guessed to reach the other.
  if (call.byName) return (reached & Reached.Builtin) !== 0 || mayBeBuiltin(reached);
  // Nearly every object has a built-in `toString`, so reaching that one says nothing.
  return (
    call.depth > 0 || call.op.code !== Code.Invoke || call.op.name === 'toString' || (reached & Reached.Builtin) === 0
  );
}
