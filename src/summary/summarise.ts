import type { File } from '@babel/types';
import type { Compilation, Language } from '../model/host.js';
import { readTags } from './annotations.js';
import { pairListeners } from './apis/pairing.js';
import { Context, type Draft } from './context.js';
import { enterBlock, hoistVars } from './declarations.js';
import { visitExpression } from './expressions.js';
import { declareExports, declareImports, eraseUnusedImports } from './modules.js';
import { Code, Flag, NONE, type Op, THIS } from './ops.js';
import { parseModule } from './parse.js';
import { visitPattern } from './patterns.js';
import { variableIndex } from './references.js';
import { separateSavedOriginals } from './saved-originals.js';
import { emptyFunction, Frame, Scope } from './scope.js';
import { visitStatement } from './statements.js';
import type { FunctionSummary, ModuleSummary, ParseFailure } from './summary.js';
import { spanOf } from './tree.js';
import { closeTypes } from './types.js';

function startDraft(ast: File, code: string, { decorators, definesFields }: Compilation): Context {
  const top = emptyFunction({ start: 0, end: code.length }, 'module', -1);
  top.name = '(top level)';
  const { guarded: _, ...tags } = readTags(ast, code);
  const summary: ModuleSummary = {
    functions: [top],
    isEsm: false,
    requests: [],
    exports: [],
    reexports: [],
    stars: [],
    variables: [],
    earlyReads: [],
    types: [],
    typeArguments: [],
    typeImports: [],
    accessors: [],
    assigned: [],
    hooks: [],
    ...tags,
  };
  const frame = new Frame(0, top);
  const draft: Draft = {
    summary,
    code,
    decorators,
    definesFields,
    mentionsSuper: /\bsuper\s*[.[]/.test(code),
    mentionsHooks: /(?:Changed|connected)Callback|inspect\.custom|Symbol\.hasInstance/.test(code),
    frames: [frame],
    bindings: [],
    tasks: [],
    usedRequests: new Set(),
    suspects: [],
    tested: [],
    messages: new Set(),
    entries: new Map(),
    receiverTypes: new Map(),
    afterwards: [],
    listeners: [],
    triggers: [],
    elements: [],
    documents: new Map(),
    typeParameters: new Map(),
  };
  const definition = { name: '(anonymous)', start: 0, value: undefined, id: undefined };
  return new Context(draft, frame, new Scope(undefined, 0), definition, 0, -1, undefined);
}

function markResumed(ops: Op[]): void {
  const firstInBranch = new Map<number, number>();
  for (const { code, branch, end } of ops) {
    if (code === Code.Await) firstInBranch.set(branch, Math.min(end, firstInBranch.get(branch) ?? Infinity));
  }
  for (const op of ops) {
    if (op.start >= Math.min(firstInBranch.get(-1) ?? Infinity, firstInBranch.get(op.branch) ?? Infinity)) {
      op.flags |= Flag.Resumed;
    }
  }
}

/** Settles what could be known only once the whole function had been read. */
function closeFrame(draft: Draft, { summary, firstExit, firstAwait, reads, namedCalls }: Frame): void {
  if (firstExit < summary.end - 2 || firstAwait < Infinity) {
    for (const op of summary.ops) {
      if (op.start >= firstExit) op.flags |= Flag.Conditional;
      if (op.start >= firstAwait || op.end > firstAwait) op.flags |= Flag.AfterAwait;
    }
  }
  if (summary.async) markResumed(summary.ops);

  for (const [op, binding] of namedCalls) {
    if (binding.writes <= 1 && binding.variable?.kind !== 'parameter') op.flags |= Flag.Fixed;
  }
  if (reads.length === 0) return;
  const first = new Map<unknown, (typeof summary.reads)[number]>();
  for (const [read, binding] of reads) {
    if (read.start >= firstExit || (read.start >= firstAwait && summary.kind !== 'module') || read.name === '*')
      continue;
    const key = binding.imported === '*' ? `${read.request} ${read.name}` : binding;
    read.variable = variableIndex(draft, binding);
    const known = first.get(key);
    // A read of a type counts only if that turns out to be a class, so it must not hide a plain one.
    if (!known || (known.isMetadata === read.isMetadata ? read.start < known.start : known.isMetadata))
      first.set(key, read);
  }
  summary.reads = [...first.values()];
}

function noteNames(summary: ModuleSummary): void {
  const [assigned, hooks] = [new Set<string>(), new Set<string>()];
  for (const { ops } of summary.functions) {
    for (const { code, name, value, flags, from } of ops) {
      if (code === Code.Global && name === 'Proxy') hooks.add(name);
      if (code !== Code.Store || value === NONE) continue;
      if (!(flags & Flag.Define) || from === THIS) assigned.add(name);
      if (name === 'valueOf' || name === 'toString') hooks.add(name);
      else if (name === '@@toPrimitive') hooks.add('valueOf').add('toString');
    }
  }
  [summary.assigned, summary.hooks] = [[...assigned], [...hooks]];
}

const NOTHING: never[] = [];

/** An array that has grown has room to spare, which a summary would keep for good. */
const trimmed = <Item>(list: Item[]): Item[] => (list.length === 0 ? NOTHING : list.slice());

function trim(fn: FunctionSummary): void {
  fn.params = trimmed(fn.params);
  fn.declaredParams = trimmed(fn.declaredParams);
  fn.reassigned = trimmed(fn.reassigned);
  fn.primitives = trimmed(fn.primitives);
  fn.shared = trimmed(fn.shared);
  fn.captures = trimmed(fn.captures);
  fn.ops = trimmed(fn.ops);
  fn.reads = trimmed(fn.reads);
  fn.typed = trimmed(fn.typed);
}

function closeDraft(draft: Draft): ModuleSummary {
  const { summary } = draft;
  for (const binding of draft.bindings) if (binding.writes > 1) binding.frame.summary.reassigned.push(binding.slot);
  for (const [move, { writes }] of draft.tested) if (writes <= 1) move.flags |= Flag.Tested;
  for (const frame of draft.frames) closeFrame(draft, frame);
  separateSavedOriginals(draft);
  noteNames(summary);
  closeTypes(summary);
  summary.functions.forEach(trim);
  for (const [node, binding] of draft.suspects) {
    if (binding.writes === 1) summary.earlyReads.push({ ...spanOf(node), variable: variableIndex(draft, binding) });
  }
  return summary;
}

/** One pass over the module, with a stack of its own. */
export function summarise(
  code: string,
  language: Language,
  compilation: Compilation = {},
): ModuleSummary | ParseFailure {
  const ast = parseModule(code, language);
  if ('failure' in ast) return ast;
  const top = startDraft(ast, code, compilation);
  const { draft } = top;
  const { body } = ast.program;
  const erasable = declareImports(top, body);
  hoistVars(top, body);
  enterBlock(top, body, 0, true);
  declareExports(top, body);
  for (const statement of body.toReversed()) top.execute(statement);

  for (let task = draft.tasks.pop(); task; task = draft.tasks.pop()) {
    if (task.role === 'expression') visitExpression(task.context, task.node, task.slot);
    else if (task.role === 'statement') visitStatement(task.context, task.node);
    else visitPattern(task.context, task.node, task.slot);
  }
  for (const finish of draft.afterwards) finish();
  pairListeners(top);

  if (language !== 'js') eraseUnusedImports(draft, erasable);
  return closeDraft(draft);
}
