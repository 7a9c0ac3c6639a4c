import { formatForCommand } from '../check/format.js';
import { runCheck } from '../check/run.js';
import { selectScope } from '../check/scope.js';
import type { Report } from '../model/report.js';
import { type ResolvedSettings, resolveSettings, withTargets } from '../options/resolve.js';
import { UsageError } from '../options/usage-error.js';
import { wantsColour } from '../report/terminal.js';
import { packageVersion } from '../report/version.js';
import { parseCommand, type Command } from './arguments.js';
import { releaseGarbage, tuneForShortRun } from './engine.js';
import { print, tell, tellNotices, withProgress } from './output.js';

const PASSED = 0;
const ERRORS_FOUND = 1;
const NOT_CHECKED = 2;

/** Runs the command, and gives its exit status. */
export async function main(words: string[]): Promise<number> {
  try {
    return await run(parseCommand(words));
  } catch (error) {
    // Status 1 would pass a bug of ours off as a finding.
    const text = error instanceof UsageError ? error.message : `internal error: ${(error as Error)?.stack ?? error}`;
    for (const line of text.split('\n')) tell(`no-recursion: ${line}`);
    return NOT_CHECKED;
  }
}

async function run(command: Command): Promise<number> {
  if (command.name === 'check') return check(command);
  if (command.name === 'trace') return (await import('./trace.js')).trace(command);
  await print(command.name === 'help' ? (await import('./help.js')).HELP : `${packageVersion()}\n`);
  return PASSED;
}

async function check(command: Command & { name: 'check' }): Promise<number> {
  const { options, targets, format, rewrites } = command;
  const readSettings = (): ResolvedSettings =>
    withTargets(resolveSettings(options, process.cwd()), targets, process.cwd());
  const settings = readSettings();
  const selection = await selectScope(targets, process.cwd(), settings);
  const analyse = (current: ResolvedSettings): Promise<Report> =>
    withProgress((hooks) => {
      const onProgress = (modules: number): void => {
        tuneForShortRun();
        hooks?.onProgress?.(modules);
      };
      return runCheck(selection, current, { onProgress, onSolved: releaseGarbage });
    });
  // `--baseline` changes the config file, so a rewrite reads that again.
  const report =
    rewrites.length > 0
      ? await (await import('./rewrite.js')).applyRewrites(rewrites, settings, () => analyse(readSettings()))
      : await analyse(settings);
  tellNotices(report.notices);
  const colour = wantsColour(process.stdout);
  await print(await formatForCommand(report, { format, root: settings.root, colour }, command.selection));
  return report.findings.some((finding) => finding.severity === 'error') ? ERRORS_FOUND : PASSED;
}
