/**
 * `this.state = state; this.state.enter()` calls what it has just stored, and not all that the field ever holds. Only a
 * parameter, an entry of a table or another property of the object is taken so: of any other value the field's declared type may say more.
 */
import { Code, Flag, NONE, type Op } from './ops.js';
import type { Paths } from './paths.js';
import type { FunctionSummary } from './summary.js';

const isOfField = (op: Op, store: Op): boolean => op.from === store.from && op.name === store.name && op !== store;

function storesChosenValue(fn: FunctionSummary, { code, flags, name, from, value }: Op, paths: Paths): boolean {
  if (code !== Code.Store || flags & Flag.Define || name === '' || value === NONE) return false;
  if (fn.reassigned.includes(from) || fn.reassigned.includes(value)) return false;
  if (fn.params.includes(value)) return true;
  const source = paths.writerOf(fn, value);
  return source?.code === Code.Load && ((source.flags & Flag.Computed) !== 0 || source.from === from);
}

export function useStoredValues(fn: FunctionSummary, accessors: readonly string[], paths: Paths): void {
  if (fn.calls === 0 || fn.kind === 'module' || fn.async || fn.generator) return;
  for (const store of fn.ops) {
    if (!storesChosenValue(fn, store, paths) || accessors.includes(store.name)) continue;
    const accesses = fn.ops.filter((op) => isOfField(op, store));
    if (accesses.some(({ code }) => code === Code.Store)) continue;
    for (const access of accesses) {
      if (access.start < store.end || (store.branch >= 0 && store.branch !== access.branch) || access.value !== NONE)
        continue;
      if (access.code === Code.Invoke) [access.code, access.value, access.from] = [Code.Call, access.from, store.value];
      else if (access.code === Code.Load && fn.ops.some(({ code, from }) => code === Code.Invoke && from === access.to))
        [access.code, access.from, access.name] = [Code.Move, store.value, ''];
    }
  }
}
