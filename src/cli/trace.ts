/** `no-recursion trace`. Its report goes to standard error, since standard output is the program's. */
import { resolve } from 'node:path';
import { runCheck } from '../check/run.js';
import { selectScope } from '../check/scope.js';
import { kindOf } from '../files/kinds.js';
import { statusOf } from '../files/paths.js';
import type { Cycle, Program } from '../model/program.js';
import { resolveSettings } from '../options/resolve.js';
import { UsageError } from '../options/usage-error.js';
import { launch } from '../trace/launch.js';
import { planTracing, type Tracing } from '../trace/plan.js';
import { traceLines } from '../trace/table.js';
import type { Command } from './arguments.js';
import { tell, tellNotices, withProgress } from './output.js';

function checkRunnable(script: string): void {
  if (!statusOf(script)?.isFile()) throw new UsageError(`there is no file "${script}".`);
  const kind = kindOf(script);
  if (kind === 'js' || (kind === 'ts' && (process.features as { typescript?: unknown }).typescript)) return;
  throw new UsageError(`Node ${process.versions.node} cannot run "${script}". Compile it, and trace the JavaScript.`);
}

/** Gives the program's exit status. */
export async function trace({ options, script, scriptArguments }: Command & { name: 'trace' }): Promise<number> {
  checkRunnable(script);
  const settings = resolveSettings(options, process.cwd());
  const selection = await selectScope([resolve(script)], process.cwd(), settings);
  let tracing!: Tracing;
  const onCycles = (cycles: Cycle[], program: Program): void => {
    tracing = planTracing(cycles, program, settings.root);
  };
  const report = await withProgress((hooks) => runCheck(selection, settings, { ...hooks, onCycles }));
  const { status, result } = await launch(tracing.plan, resolve(script), scriptArguments);
  tell('');
  tellNotices([...report.findings.filter(({ rule }) => rule === 'unchecked-module'), ...report.notices]);
  for (const line of traceLines(tracing, result)) tell(line);
  return status;
}
