/**
 * Value flow ignores order, so `const old = o.m; o.m = () => old()` would look like a cycle. This puts the one fact
 * about order that matters back in: what is read before a replacement is not that replacement.
 */
import { groupBy } from '../model/group-by.js';
import type { Draft } from './context.js';
import { allocates, Code, Flag, NONE, type Op, type Slot } from './ops.js';
import { Paths } from './paths.js';
import { separateReplacedByCalls } from './replaced-by-calls.js';
import { separateReplacedVariables } from './replaced-variables.js';
import { useStoredValues } from './stored-fields.js';
import type { FunctionSummary } from './summary.js';

/** A function, or a proxy, that may stand in for what it replaces. */
const makesFunction = ({ code, name }: Op): boolean =>
  code === Code.Closure || code === Code.Call || code === Code.Invoke || (code === Code.New && name === 'Proxy');

/** `shape = new Framed(shape)`. In a loop it would wrap its own result. */
const wrapsVariable = ({ code, args, flags }: Op, variable: Slot): boolean =>
  code === Code.New && args.includes(variable) && !(flags & Flag.InLoop);

function addMove(summary: FunctionSummary, code: Code, beside: Op, to: Slot, from: Slot, index: number): Op {
  const op: Op = {
    ...beside,
    code,
    to,
    from,
    value: NONE,
    key: NONE,
    name: '',
    index,
    args: [],
    flags: beside.flags & Flag.InLoop,
  };
  summary.ops.push(op);
  return op;
}

/** Sends the result of `op` through a new operation. */
function divert(summary: FunctionSummary, code: Code, op: Op, index: number): Op {
  const added = addMove(summary, code, op, op.to, summary.slots++, index);
  op.to = added.from;
  return added;
}

interface Located {
  fn: FunctionSummary;
  op: Op;
}

/** What was read is put in a property, as it is or bound. */
function isStored({ ops }: FunctionSummary, read: Op): boolean {
  const kept = ops.find(({ name, from }) => name === 'bind' && from === read.to)?.to ?? read.to;
  return kept !== NONE && ops.some(({ code, value }) => code === Code.Store && value === kept);
}

/** `player._pause = player.pause; player.pause = this.requestPause` */
function swapsMethod(fn: FunctionSummary, store: Op, writer: Op, paths: Paths): boolean {
  const { ops } = fn;
  if (writer.code !== Code.Load || ops.length > 2000) return false;
  const read = ops.find((op) => op.code === Code.Load && op.name === store.name && op.to !== NONE && op !== writer);
  if (!read || !(isStored(fn, read) || fn.shared.includes(read.to))) return false;
  const path = paths.of(fn, store);
  // Between other objects, what keeps its name is data.
  return paths.of(fn, read) === path && (writer.name !== store.name || /^import |\.prototype\./.test(path));
}

/** `this.node = new Node(); this.node.old = this.node.update`: each run patches another object. */
function isOnNewObject({ fn, op: read }: Located, paths: Paths): boolean {
  const holder = paths.writerOf(fn, read.from);
  const isStoredThere = (op: Op): boolean =>
    op.code === Code.Store && op.end <= read.start && op.name === holder!.name && op.from === holder!.from;
  const slot = holder?.code === Code.Load ? fn.ops.find(isStoredThere)?.value : read.from;
  const sources = new Set([
    slot,
    ...fn.ops.flatMap(({ code, to, from }) => (code === Code.Move && to === slot ? from : [])),
  ]);
  return fn.ops.some((op) => sources.has(op.to) && allocates(op)) && !fn.params.includes(read.from);
}

function patchesIn(functions: FunctionSummary[], paths: Paths): Located[] {
  const patches: Located[] = [];
  for (const fn of functions) {
    if (fn.captures.length === 0 && !fn.ops.some((op) => makesFunction(op) || op.code === Code.Import)) continue;
    for (const op of fn.ops) {
      if (op.code !== Code.Store || op.flags & Flag.Define || op.value === NONE) continue;
      if (fn.params.includes(op.value)) continue;
      const writer = paths.writerOf(fn, op.value);
      if (!writer || makesFunction(writer) || writer.code === Code.Move || swapsMethod(fn, op, writer, paths))
        patches.push({ fn, op });
    }
  }
  return patches.sort((a, b) => a.op.end - b.op.end);
}

const encloses = (outer: FunctionSummary, inner: FunctionSummary): boolean =>
  outer.start <= inner.start && outer.end >= inner.end;

/** Whether the read surely comes before the patch, and keeps what it read. */
function precedes({ fn: reader, op: read }: Located, { fn: patcher, op: patch }: Located, isKept: boolean): boolean {
  // `cache.x ??= make()` keeps what it reads.
  if (reader === patcher)
    return (
      read.code === Code.Global || (read.end <= patch.end && !(patch.branch > read.start && read.start === patch.start))
    );
  return encloses(reader, patcher) ? read.end <= patcher.start : isKept && reader.kind === 'constructor';
}

/** `this.run = this.compile(); this.run()` calls what was just stored, and not what was there. */
function callReplacement(call: Op, store: Op): void {
  [call.code, call.value, call.from] = [Code.Call, call.from, store.value];
}

function readsOf(functions: FunctionSummary[], patches: Located[]): Located[] {
  const names = new Set(patches.map(({ op }) => op.name));
  const patchers = new Set(patches.map(({ fn }) => fn));
  const reads: Located[] = [];
  for (const fn of functions) {
    const isPatcher = patchers.has(fn);
    for (const op of fn.ops) {
      const isLoad = (op.code === Code.Load || op.code === Code.Global) && op.to !== NONE;
      if ((isLoad || (isPatcher && op.code === Code.Invoke)) && names.has(op.name)) reads.push({ fn, op });
    }
  }
  return reads;
}

function separateProperties(functions: FunctionSummary[], paths: Paths): void {
  const patches = patchesIn(functions, paths);
  if (patches.length === 0) return;
  const byName = groupBy(patches, ({ op }) => op.name);
  const byPath = new Map<string, Map<string, Located[]>>();
  const changes: (() => void)[] = [];
  const patched = new Set<Located>();
  for (const access of readsOf(functions, patches)) {
    const { fn, op } = access;
    const named = byName.get(op.name)!;
    // Spelling out a path is the costly part, and most reads stand in no function that bears on a patch.
    if (fn.kind !== 'constructor' && named.length <= 64 && !named.some((patch) => encloses(fn, patch.fn))) continue;
    if (!byPath.has(op.name))
      byPath.set(
        op.name,
        groupBy(named, (patch) => paths.of(patch.fn, patch.op)),
      );
    const candidates = byPath.get(op.name)!.get(paths.of(fn, op));
    if (!candidates || candidates.length > 64) continue;
    if (op.code === Code.Invoke) {
      const store = candidates.findLast((patch) => patch.fn === fn && patch.op.end <= op.start)?.op;
      const isSure = store && (store.branch < 0 || store.branch === op.branch) && op.value === NONE;
      if (isSure && fn.kind !== 'module') changes.push(() => callReplacement(op, store));
      continue;
    }
    const isKept = fn.ops.length < 2000 && isStored(fn, op);
    const patch = candidates.find((candidate) => precedes(access, candidate, isKept));
    if (!patch) continue;
    const flags = isKept ? Flag.Stored | (isOnNewObject(access, paths) ? Flag.OnNewObject : 0) : 0;
    changes.push(() => (divert(fn, Code.Save, op, patch.fn === fn ? patch.op.end : 0).flags = flags));
    patched.add(patch);
  }
  for (const change of changes) change();
  for (const { fn, op: store } of patched) {
    const patch = addMove(fn, Code.Patch, store, fn.slots++, store.value, store.end);
    patch.flags = Flag.Stored;
    store.value = patch.to;
  }
}

/** The write itself, or the right side of an assignment whose value is also used. */
function sourceOf(summary: FunctionSummary, write: Op, paths: Paths): Op {
  const source = write.code === Code.Move ? paths.writerOf(summary, write.from) : undefined;
  return source && source.start >= write.start && source.end <= write.end ? source : write;
}

function separateVariables(summary: FunctionSummary, variables: ReadonlySet<Slot>, paths: Paths): void {
  const writes = summary.ops.filter((op) => {
    const source = variables.has(op.to) && sourceOf(summary, op, paths);
    return source && (makesFunction(source) || wrapsVariable(source, op.to));
  });
  if (writes.length === 0 || writes.length > 64) return;
  const readers = summary.ops.filter((op) => op.code === Code.Move || op.args.length > 0 || op.name === 'bind');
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
      } else if (reader.args.includes(variable) || (reader.name === 'bind' && reader.from === variable)) {
        const saved = addMove(summary, Code.Save, reader, summary.slots++, variable, write.end).to;
        if (reader.from === variable) reader.from = saved;
        reader.args = reader.args.map((slot) => (slot === variable ? saved : slot));
        isPatch = true;
      }
    }
    if (isPatch) divert(summary, Code.Patch, write, write.end);
  }
}

/** `saved[key] = host[key]; host[key] = patches[key]` */
function separateCopies({ ops }: FunctionSummary): void {
  const copies = ops.filter(({ code, key }) => code === Code.Copy && key !== NONE);
  for (const copy of copies.length < 64 ? copies : []) {
    if (copies.some(({ from, key, start }) => from === copy.value && key === copy.key && start >= copy.end))
      copy.flags |= Flag.Stored;
  }
}

/** `const done = args.pop(); args.push((error) => done(error))` */
function separateSwappedArgument(fn: FunctionSummary, paths: Paths): void {
  const on = (method: string): Op | undefined =>
    fn.ops.find(({ code, from, name }) => code === Code.Invoke && from === fn.rest && name === method);
  const [taken, put] = [on('pop'), on('push')];
  if (!taken || taken.to === NONE || put?.args.length !== 1 || put.start < taken.end) return;
  const writer = paths.writerOf(fn, put.args[0]!);
  if (!writer || !makesFunction(writer)) return;
  divert(fn, Code.Save, taken, put.end);
  divert(fn, Code.Patch, writer, put.end);
}

export function separateSavedOriginals({ summary: { functions, requests, accessors }, frames }: Draft): void {
  for (const { summary, copiesEntries } of frames) if (copiesEntries) separateCopies(summary);
  const paths = new Paths({ functions, requests });
  separateReplacedByCalls(functions, paths);
  separateProperties(functions, paths);
  for (const fn of functions) useStoredValues(fn, accessors, paths);
  for (const fn of functions) if (fn.rest !== NONE) separateSwappedArgument(fn, paths);
  for (const frame of frames) {
    const { summary, writtenOuter } = frame;
    if (summary.reassigned.length + writtenOuter.length > 0)
      separateVariables(summary, new Set([...summary.reassigned, ...writtenOuter]), paths);
    if (frame.assignments.length > 0) separateReplacedVariables(frame);
  }
}
