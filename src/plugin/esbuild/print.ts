/** esbuild prints what `onEnd` returns only for a context. After a single `build()`, its log has closed by then. */
import type { OnEndResult, PluginBuild } from 'esbuild';
import { wantsColour } from '../../report/terminal.js';
import { PLUGIN_NAME } from '../project.js';

/** No flag says which of the two this is, but a single build that has ended no longer resolves. */
function hasClosedLog(build: PluginBuild): Promise<boolean> {
  return build.resolve('data:,', { kind: 'url-token' }).then(
    () => false,
    () => true,
  );
}

export async function printWhereEsbuildDoesNot(build: PluginBuild, verdict: OnEndResult): Promise<void> {
  const { logLevel, color = wantsColour(process.stderr) } = build.initialOptions;
  const errors = logLevel === 'silent' ? [] : (verdict.errors ?? []);
  const warnings = logLevel === 'silent' || logLevel === 'error' ? [] : (verdict.warnings ?? []);
  if (errors.length + warnings.length === 0 || !(await hasClosedLog(build))) return;
  for (const [kind, messages] of [
    ['warning', warnings],
    ['error', errors],
  ] as const) {
    const signed = messages.map((message) => ({ ...message, pluginName: PLUGIN_NAME }));
    process.stderr.write((await build.esbuild.formatMessages(signed, { kind, color })).join(''));
  }
}
