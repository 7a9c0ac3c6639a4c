/**
 * Value flow ignores order, so `const old = o.m; o.m = () => old()` would look like a cycle. This puts the one fact
 * about order that matters back in: what is read before a replacement is not that replacement.
 */
import { Code, Flag, NONE, type Op, type Slot } from './ops.js';
import type { FunctionSummary } from './summary.js';

const MAKES_FUNCTION = new Set<Code>([Code.Closure, Code.Call, Code.Invoke]);

function addMove(summary: FunctionSummary, code: Code, beside: Op, to: Slot, from: Slot, index: number): Op {
  const op: Op = { ...beside, code, to, from, value: NONE, key: NONE, name: '', index, args: [], flags: 0 };
  summary.ops.push(op);
  return op;
}

/** Sends the result of `op` through a new operation. */
function divert(summary: FunctionSummary, code: Code, op: Op, index: number): Op {
  const added = addMove(summary, code, op, op.to, summary.slots++, index);
  op.to = added.from;
  return added;
}

function separateProperties(summary: FunctionSummary, writers: Map<Slot, Op>): void {
  const pathOf = (slot: Slot): string => {
    let path = '';
    let root = slot;
    for (let op = writers.get(root); op?.code === Code.Load && path.length < 200; op = writers.get(root)) {
      path += `.${op.name}`;
      root = op.from;
    }
    return `${root}${path}`;
  };
  const keyOf = (op: Op): string => `${pathOf(op.from)} ${op.name} ${op.key}`;
  const stores = summary.ops.filter(
    (op) =>
      op.code === Code.Store &&
      !(op.flags & Flag.Define) &&
      MAKES_FUNCTION.has(writers.get(op.value)?.code ?? Code.Move),
  );
  if (stores.length === 0) return;
  const names = new Set(stores.map((store) => store.name));
  const byKey = new Map<string, Op[]>();
  for (const store of stores.sort((a, b) => a.end - b.end)) {
    const key = keyOf(store);
    if (!byKey.get(key)?.push(store)) byKey.set(key, [store]);
  }
  const loads = summary.ops.filter((op) => op.code === Code.Load && op.to !== NONE && names.has(op.name));
  const pairs = loads.map((load): [Op, Op | undefined] => [
    load,
    byKey.get(keyOf(load))?.find((store) => store.end >= load.end),
  ]);
  const patched = new Set<Op>();
  for (const [load, store] of pairs) {
    // `cache.x ??= make()` and `if (!o.m) o.m = …` keep what they read.
    if (!store || (store.branch > load.start && load.start === store.start)) continue;
    const isStored = summary.ops.some((op) => op.code === Code.Store && op.value === load.to);
    divert(summary, Code.Save, load, store.end).flags = isStored ? Flag.Stored : 0;
    patched.add(store);
  }
  for (const store of patched)
    store.value = addMove(summary, Code.Patch, store, summary.slots++, store.value, store.end).to;
}

function separateVariables(summary: FunctionSummary): void {
  const variables = new Set([...summary.reassigned, ...summary.captures.map(({ slot }) => slot)]);
  const writes = summary.ops.filter((op) => variables.has(op.to) && MAKES_FUNCTION.has(op.code));
  if (writes.length === 0 || writes.length > 64) return;
  const readers = summary.ops.filter((op) => op.code === Code.Move || op.args.length > 0);
  for (const write of writes.sort((a, b) => a.end - b.end)) {
    const variable = write.to;
    let isPatch = false;
    for (const reader of readers) {
      if (reader.end > write.end) continue;
      if (
        reader.code === Code.Move &&
        reader.from === variable &&
        !(reader.flags & Flag.InLoop && reader.branch < write.branch)
      ) {
        reader.code = Code.Save;
        reader.index = write.end;
        isPatch = true;
      } else if (reader.args.includes(variable)) {
        const saved = addMove(summary, Code.Save, reader, summary.slots++, variable, write.end).to;
        reader.args = reader.args.map((slot) => (slot === variable ? saved : slot));
        isPatch = true;
      }
    }
    if (isPatch) divert(summary, Code.Patch, write, write.end);
  }
}

export function separateSavedOriginals(summary: FunctionSummary): void {
  const { ops } = summary;
  if (ops.some((op) => op.code === Code.Store && op.value !== NONE && !(op.flags & Flag.Define))) {
    const writers = new Map<Slot, Op>();
    for (const op of ops) if (op.code === Code.Load || MAKES_FUNCTION.has(op.code)) writers.set(op.to, op);
    writers.delete(NONE);
    separateProperties(summary, writers);
  }
  if (summary.reassigned.length > 0 || summary.captures.length > 0) separateVariables(summary);
}
