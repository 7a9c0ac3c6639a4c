/** Whether another check of the project, which reads more or less, could put a function on a cycle. */
import { defaultBehaviour, externalPath, methodNamed } from '../graph/builtins/paths.js';
import { BUILTINS } from '../graph/builtins/table.js';
import type { LinkedFunction, LinkedModule } from '../graph/linked.js';
import { originOf } from '../graph/text/origins.js';
import { groupBy } from '../model/group-by.js';
import { Code, Flag, isCall, NONE, type Op, type Slot } from '../summary/ops.js';
import type { Subject } from './subject.js';

/** The program's own objects often have methods of these names, so they say nothing of the receiver. */
const ALSO_OF_PROGRAMS = /^(get|set|has|add|delete|clear|toString|keys|values|entries|emit|call|apply)$/;
const OF_TEXT_AND_NUMBERS =
  /^(split|trim\w*|to\w+Case|toFixed|(starts|ends)With|char\w*At|substring|pad\w+|repeat|localeCompare)$/;

/** The operation that gives the slot its value, in this function or one round it. */
function sourceOf(fn: LinkedFunction, slot: Slot): Op | undefined {
  const capture = fn.summary.captures.find((each) => each.slot === slot);
  const { ops } = capture ? fn.module.functions[capture.owner]!.summary : fn.summary;
  return ops.find(({ to }) => to === (capture?.ownerSlot ?? slot));
}

/** It names a global or a package that only a bundler may be able to resolve. */
function callsUnread(fn: LinkedFunction, op: Op): boolean {
  const source = sourceOf(fn, op.from);
  if (source?.code === Code.Global && op.flags & Flag.Jsx) return true;
  if (source?.code === Code.Global)
    return op.code !== Code.Invoke && !BUILTINS.has(source.name) && !defaultBehaviour(source.name);
  const target = source?.code === Code.Import ? fn.module.targets[source.index] : undefined;
  return typeof target === 'string' && !defaultBehaviour(`${externalPath(target)}.${source!.name}`);
}

/** What it reaches is up to whoever calls the function, extends its class, or fills what it reads. */
function isOpen(fn: LinkedFunction, op: Op): boolean {
  if (!isCall(op)) return op.code === Code.Load && fn.kind === 'getter' && op.name !== 'length';
  if (op.code !== Code.Invoke && op.flags & Flag.Fixed && originOf(fn, op.from) === 0) return false;
  const source = sourceOf(fn, op.from);
  if (op.code !== Code.Invoke) return source?.code !== Code.Global && source?.code !== Code.Closure;
  if (source?.code === Code.Global || OF_TEXT_AND_NUMBERS.test(op.name)) return false;
  const path = methodNamed(op.name);
  const isWrittenHere = (slot: Slot): boolean => slot === NONE || sourceOf(fn, slot)?.code === Code.Closure;
  if (!path || (BUILTINS.get(path)!.runs ?? []).some((index) => !isWrittenHere(op.args[index] ?? NONE))) return true;
  return ALSO_OF_PROGRAMS.test(op.name) && originOf(fn, op.from) !== 0;
}

/** The functions of the top level that are exported, or used in any other way than by a call. */
function exposedIn({ functions, summary }: LinkedModule): LinkedFunction[] {
  const exposed = new Set(summary.exports.map(({ slot }) => slot));
  for (const fn of functions) {
    const outer = new Map(
      fn.summary.captures.flatMap(({ slot, owner, ownerSlot }) => (owner === 0 ? [[slot, ownerSlot]] : [])),
    );
    for (const { code, from, value, args } of fn.summary.ops) {
      const isPlain = code === Code.Call || (code === Code.Move && !fn.parent);
      for (const slot of [isPlain ? NONE : from, value, ...args])
        exposed.add(fn.parent ? (outer.get(slot) ?? NONE) : slot);
    }
  }
  const { ops } = summary.functions[0]!;
  const sources = groupBy(ops, ({ to }) => to);
  exposed.delete(NONE);
  for (const slot of exposed) for (const op of sources.get(slot) ?? []) if (op.code === Code.Move) exposed.add(op.from);
  return ops.flatMap(({ code, to, index }) => (code === Code.Closure && exposed.has(to) ? functions[index]! : []));
}

class Needs {
  /** The functions from which a call may leave what was read, and those to which one may come back. */
  private readonly leaving: Set<LinkedFunction>;
  private readonly entered: Set<LinkedFunction>;
  /** Where a limit was met, or only contexts keep a cycle open, another check may tell them apart less well. */
  private readonly unsure = new Set<Op>();

  constructor(private readonly subject: Subject) {
    const { graph, modules } = subject;
    for (const { op } of graph.solution.shortfalls) this.unsure.add(op);
    for (const op of graph.solution.standIns) this.unsure.add(op);
    const all = modules.flatMap(({ functions }) => functions.slice(1));
    this.leaving = new Set(all.filter((fn) => fn.summary.ops.some((op) => this.leaves(fn, op))));
    for (const fn of this.leaving) for (const caller of graph.table.callersOf(fn)) this.leaving.add(caller);
    this.entered = new Set(modules.flatMap(exposedIn));
    for (const fn of this.entered) {
      for (const callee of graph.table.calleesOf(fn)) this.entered.add(callee);
      for (const { code, index } of fn.summary.ops)
        if (code === Code.Closure) this.entered.add(fn.module.functions[index]!);
    }
    for (const op of graph.solution.nearCycles) this.unsure.add(op);
  }

  private leaves(fn: LinkedFunction, op: Op): boolean {
    const { isWhole, settings } = this.subject;
    const isAllRead = isWhole && settings.dependencies !== 'ignore';
    return this.unsure.has(op) || (isCall(op) && callsUnread(fn, op)) || (!isAllRead && isOpen(fn, op));
  }

  hasAny(fn: LinkedFunction, ops: readonly Op[]): boolean {
    if (ops.some((op) => this.unsure.has(op))) return true;
    if (!this.entered.has(fn) || !this.leaving.has(fn)) return false;
    const edges = this.subject.graph.contextsOf(fn).flatMap((context) => context.edges);
    return ops.some(
      (op) => this.leaves(fn, op) || edges.some((edge) => edge.op === op && this.leaving.has(edge.callee)),
    );
  }
}

const needs = new WeakMap<Subject, Needs>();

/** With `ops`, only cycles through those operations of the function count. */
export function mayBeNeededElsewhere(
  subject: Subject,
  fn: LinkedFunction,
  ops: readonly Op[] = fn.summary.ops,
): boolean {
  return (needs.get(subject) ?? needs.set(subject, new Needs(subject)).get(subject)!).hasAny(fn, ops);
}
