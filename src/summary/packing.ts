/**
 * A summary as one line of text. Its functions are most of it, so they are written as a run of small numbers, with
 * names in a list of their own. The rest is JSON.
 */
import { NumberReader, NumberWriter } from './numbers.js';
import { type Code, NO_ARGS, NONE, type Op } from './ops.js';
import type { Capture, FunctionSummary, ModuleSummary, Read, Typed, TypeName } from './summary.js';

/** Which fields of an operation are written. The others have their usual value, or that of the operation before. */
const enum Has {
  Name = 1,
  Args = 2,
  Index = 4,
  Value = 8,
  Flags = 16,
  Branch = 32,
  Key = 64,
}

function writeOps(out: NumberWriter, { ops, start: first }: FunctionSummary): void {
  let flags = 0;
  let branch = -1;
  let start = first;
  out.count(ops.length);
  for (const op of ops) {
    const has =
      (op.name === '' ? 0 : Has.Name) |
      (op.args.length === 0 ? 0 : Has.Args) |
      (op.index === 0 ? 0 : Has.Index) |
      (op.value === NONE ? 0 : Has.Value) |
      (op.flags === flags ? 0 : Has.Flags) |
      (op.branch === branch ? 0 : Has.Branch) |
      (op.key === NONE ? 0 : Has.Key);
    out.count(has).count(op.code).slot(op.to).slot(op.from);
    out.signed(op.start - start).signed(op.end - op.start);
    if (has & Has.Name) out.name(op.name);
    if (has & Has.Args) out.slots(op.args);
    if (has & Has.Index) out.count(op.index);
    if (has & Has.Value) out.slot(op.value);
    if (has & Has.Flags) out.count(op.flags);
    if (has & Has.Branch) out.count(op.branch < 0 ? 0 : 1).signed(op.branch < 0 ? 0 : op.start - op.branch);
    if (has & Has.Key) out.slot(op.key);
    ({ flags, branch, start } = op);
  }
}

function readOps(from: NumberReader, first: number): Op[] {
  const ops = new Array<Op>(from.count());
  let flags = 0;
  let branch = -1;
  let start = first;
  for (let at = 0; at < ops.length; at++) {
    const has = from.count();
    const code = from.count() as Code;
    const to = from.slot();
    const source = from.slot();
    start += from.signed();
    const end = start + from.signed();
    const name = has & Has.Name ? from.name() : '';
    const args = has & Has.Args ? from.slots() : NO_ARGS;
    const index = has & Has.Index ? from.count() : 0;
    const value = has & Has.Value ? from.slot() : NONE;
    if (has & Has.Flags) flags = from.count();
    if (has & Has.Branch) branch = from.count() === 0 ? from.signed() - 1 : start - from.signed();
    const key = has & Has.Key ? from.slot() : NONE;
    ops[at] = { code, to, from: source, value, key, name, index, args, flags, branch, start, end };
  }
  return ops;
}

function writeFunction(out: NumberWriter, fn: FunctionSummary): void {
  const { start } = fn;
  out.count(start).count(fn.end - start);
  out.name(fn.name).name(fn.kind).slot(fn.parent);
  out.count(Number(fn.anonymous) | (Number(fn.async) << 1) | (Number(fn.generator) << 2));
  out
    .signed(fn.at.start - start)
    .signed(fn.at.end - start)
    .signed(start - fn.definition);
  out.signed(start - fn.madeAt);
  out.slots(fn.params).slot(fn.rest).slot(fn.argumentsObject);
  out
    .slots(fn.declaredParams)
    .slots(fn.reassigned)
    .slots(fn.primitives)
    .slots(fn.shared)
    .count(fn.slots)
    .count(fn.calls);
  out.count(fn.captures.length);
  for (const { slot, owner, ownerSlot } of fn.captures) out.slot(slot).count(owner).slot(ownerSlot);
  writeOps(out, fn);
  out.count(fn.reads.length);
  for (const read of fn.reads) {
    out.signed(read.start - start).count(read.end - read.start);
    out.slot(read.variable).slot(read.request).name(read.name);
    out.count(read.isMetadata ? 1 : read.isWrite ? 2 : 0);
  }
  out.count(fn.typed.length);
  for (const { slot, field, types, instanceOf = NONE } of fn.typed) {
    out.slot(slot).name(field).count(types.length);
    for (const { name, depth } of types) out.name(name).count(depth);
    out.slot(instanceOf);
  }
}

const readCapture = (from: NumberReader): Capture => ({
  slot: from.slot(),
  owner: from.count(),
  ownerSlot: from.slot(),
});

function readRead(from: NumberReader, first: number): Read {
  const start = first + from.signed();
  const read: Read = {
    start,
    end: start + from.count(),
    variable: from.slot(),
    request: from.slot(),
    name: from.name(),
  };
  const manner = from.count();
  if (manner > 0) read[manner === 1 ? 'isMetadata' : 'isWrite'] = true;
  return read;
}

function readTyped(from: NumberReader): Typed {
  const typed: Typed = { slot: from.slot(), field: from.name(), types: new Array<TypeName>(from.count()) };
  for (let at = 0; at < typed.types.length; at++) typed.types[at] = { name: from.name(), depth: from.count() };
  const instanceOf = from.slot();
  if (instanceOf !== NONE) typed.instanceOf = instanceOf;
  return typed;
}

/** The fields stand in the order of `emptyFunction`, so that the engine gives both the same shape. */
function readFunction(from: NumberReader): FunctionSummary {
  const start = from.count();
  const end = start + from.count();
  const name = from.name();
  const kind = from.name() as FunctionSummary['kind'];
  const parent = from.slot();
  const traits = from.count();
  return {
    start,
    end,
    name,
    anonymous: (traits & 1) !== 0,
    at: { start: start + from.signed(), end: start + from.signed() },
    definition: start - from.signed(),
    kind,
    parent,
    async: (traits & 2) !== 0,
    generator: (traits & 4) !== 0,
    madeAt: start - from.signed(),
    params: from.slots(),
    rest: from.slot(),
    argumentsObject: from.slot(),
    declaredParams: from.slots(),
    reassigned: from.slots(),
    primitives: from.slots(),
    shared: from.slots(),
    slots: from.count(),
    calls: from.count(),
    captures: from.list(readCapture, start),
    ops: readOps(from, start),
    reads: from.list(readRead, start),
    typed: from.list(readTyped, start),
  };
}

export function pack(summary: ModuleSummary): string {
  const out = new NumberWriter();
  out.count(summary.functions.length);
  for (const fn of summary.functions) writeFunction(out, fn);
  // JSON has no tab of its own.
  return `${JSON.stringify([out.names(), { ...summary, functions: [] }])}\t${out.text()}`;
}

export function unpack(line: string): ModuleSummary {
  const tab = line.indexOf('\t');
  const [names, summary] = JSON.parse(line.slice(0, tab)) as [string[], ModuleSummary];
  const from = new NumberReader(line, tab + 1, names);
  summary.functions = new Array<FunctionSummary>(from.count());
  for (let at = 0; at < summary.functions.length; at++) summary.functions[at] = readFunction(from);
  return summary;
}
