/** Whether an edit has left a module as the solver sees it: only places, annotations and inert code have changed. */
import { isClosed, LinkedModule, type Target } from '../graph/linked.js';
import { spellingOf } from '../graph/text/receivers.js';
import type { ModuleText } from '../model/host.js';
import { Code, type Op } from '../summary/ops.js';
import type { ModuleSummary } from '../summary/summary.js';
import { isSameText, type Summaries } from './summaries.js';

/** A module as a solve met it, in plain data. */
export interface SeenModule {
  id: string;
  isOwn: boolean;
  text: ModuleText;
  /** How many it has. Most edits that change the flow change this too, and then need no closer look. */
  operations: number;
  targets: ReturnType<typeof nameOf>[];
}

/** What only the rules read. Whatever is not listed here is compared. */
const UNREAD = new Set(
  'start end at definition madeAt branch reads variables earlyReads annotations cuts faultyTags'.split(' '),
);

const isPatch = ({ code }: Op): boolean => code === Code.Save || code === Code.Patch;

const operationsIn = ({ functions }: ModuleSummary): number => functions.reduce((sum, { ops }) => sum + ops.length, 0);

function flowOf(module: LinkedModule): string {
  const functions = module.functions.map((linked) => {
    const fn = linked.summary;
    // The `index` of a patch is an offset, of which only the order counts.
    const offsets = fn.ops.flatMap((op) => (isPatch(op) ? op.index : [])).sort((a, b) => a - b);
    const ops = fn.ops.map((op) => ({
      ...op,
      index: isPatch(op) ? offsets.indexOf(op.index) : op.index,
      isInBranch: op.branch >= 0,
      spelling: spellingOf(linked, op),
    }));
    return { ...fn, ops };
  });
  const literals = new Map<string, string>();
  return JSON.stringify({ ...module.summary, functions }, (key, value: unknown) => {
    // A type literal is named by its offset.
    if (typeof value !== 'string' || !/^\{\d+\}$/.test(value)) return UNREAD.has(key) ? undefined : value;
    return literals.get(value) ?? literals.set(value, `{${literals.size}}`).get(value);
  });
}

function nameOf(target: Target | undefined): string | null | undefined {
  if (target instanceof LinkedModule) return `read ${target.id}`;
  return isClosed(target) ? `closed ${target.id}` : target;
}

export function seenOf(
  { id, isOwn, targets, summary }: LinkedModule,
  { code, language, decorators, definesFields }: ModuleText,
): SeenModule {
  const text = { code, language, ...(decorators && { decorators }), ...(definesFields && { definesFields }) };
  return { id, isOwn, text, operations: operationsIn(summary), targets: Array.from(targets, nameOf) };
}

export function hasSameFlow(before: SeenModule, after: LinkedModule, text: ModuleText, summaries: Summaries): boolean {
  const { id, isOwn, targets } = before;
  if (isOwn !== after.isOwn || targets.length !== after.targets.length) return false;
  if (targets.some((target, request) => target !== nameOf(after.targets[request]))) return false;
  if (isSameText(before.text, text)) return true;
  if (before.operations !== operationsIn(after.summary)) return false;
  const summary = summaries.earlier(id, before.text);
  return !('failure' in summary) && flowOf(new LinkedModule({ id, ...before.text }, summary, isOwn)) === flowOf(after);
}
