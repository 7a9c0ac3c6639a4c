import { rmSync } from 'node:fs';
import { extname, relative, resolve } from 'node:path';
import type {
  BuildResult,
  Metafile,
  OnEndResult,
  OnLoadArgs,
  OnLoadResult,
  PartialMessage,
  PluginBuild,
} from 'esbuild';
import { createSourceReader } from '../../files/source-reader.js';
import { printable } from '../../report/printable.js';
import { guardModule, MAY_HOLD_CODE, textToGuard } from '../guards.js';
import { isError } from '../messages.js';
import { PLUGIN_NAME, type Project } from '../project.js';
import { readGraph } from './graph.js';
import { LaterLoaders, textOf } from './loaders.js';
import { toMessage } from './messages.js';
import { printWhereEsbuildDoesNot } from './print.js';
import { workingFolderOf } from './working-folder.js';

export async function setUpEsbuild(build: PluginBuild, project: Project): Promise<void> {
  const options = build.initialOptions;
  const absWorkingDir = await workingFolderOf(build);
  const loaders = new LaterLoaders(build);
  /** The files that no plugin before this one took. */
  const offered = new Set<string>();
  options.metafile = true;

  build.onStart(() => {
    offered.clear();
    loaders.virtual.clear();
    project.prepare();
    const mistake = project.tryToConfigure(absWorkingDir);
    return { errors: mistake === undefined ? [] : [{ text: mistake }] };
  });

  build.onLoad({ filter: new RegExp(MAY_HOLD_CODE.source), namespace: 'file' }, async (args) => {
    const isFirst = offered.size === 0;
    offered.add(args.path);
    const guarded = await loadGuarded(args);
    if (!isFirst || !loaders.isComplete) return guarded;
    // Only the answer to a load can name a file to watch, and any answer keeps the later plugins from being asked.
    const result = guarded ?? (await loaders.load(args));
    return { ...result, watchFiles: [...(result?.watchFiles ?? []), project.configFile] };
  });

  async function loadGuarded(args: OnLoadArgs): Promise<OnLoadResult | undefined> {
    const guarded = await guardFile(args.path, project);
    if (!guarded) return undefined;
    const theirs = await loaders.load(args);
    if (theirs?.errors?.length) return theirs;
    if (theirs?.contents === undefined) {
      const loader = options.loader?.[extname(args.path)] ?? 'default';
      if (!/^(?:default|[jt]sx?)$/.test(loader) || args.with.type) return theirs;
      return { ...theirs, contents: `${guarded.code}//# sourceMappingURL=${guarded.map.toUrl()}\n`, loader };
    }
    // The guard moves no line, so the other plugin's source map still holds.
    const asLoaded = await guardModule(textOf(theirs.contents), args.path, project, theirs.loader ?? 'js');
    if (asLoaded) return { ...theirs, contents: asLoaded.code };
    return { errors: [unguarded(args.path, 'a plugin that loads it drops the comment')] };
  }

  function unguarded(path: string, cause: string): PartialMessage {
    return { text: `The max-depth guard cannot be added to ${printable(relative(absWorkingDir, path))}: ${cause}.` };
  }

  async function judge(metafile: Metafile): Promise<OnEndResult> {
    const { bundle, bundler } = readGraph(build, absWorkingDir, metafile, loaders);
    const { report } = await project.check(bundle, bundler);
    const readSource = createSourceReader(project.settings.root);
    const errors = report.findings.filter(isError).map((finding) => toMessage(finding, readSource));
    const warnings = report.findings.filter((one) => !isError(one)).map((finding) => toMessage(finding, readSource));
    for (const path of bundle.modules.filter((id) => !offered.has(id))) {
      if (await guardFile(path, project))
        errors.push(unguarded(path, `list ${PLUGIN_NAME} before the plugin that loads it`));
    }
    return { errors, warnings: [...warnings, ...report.notices.map(({ message }) => ({ text: printable(message) }))] };
  }

  build.onEnd(async (result: BuildResult) => {
    const { metafile } = result;
    if (!metafile || result.errors.length > 0) return undefined;
    const verdict = await judge(metafile);
    // Output that went to standard output is listed under a name that may be some other file's.
    const wroteFiles = options.write !== false && (options.outfile || options.outdir);
    if (verdict.errors?.length && wroteFiles) removeOutput(metafile, absWorkingDir);
    await printWhereEsbuildDoesNot(build, verdict);
    return verdict;
  });
}

async function guardFile(path: string, project: Project): ReturnType<typeof guardModule> {
  const text = textToGuard(path, project);
  return text === undefined ? undefined : guardModule(text, path, project);
}

/** esbuild writes before it asks plugins for their verdict. What a failed build wrote must not be taken for good. */
function removeOutput({ inputs, outputs }: Metafile, folder: string): void {
  for (const output of Object.keys(outputs)) {
    if (!(output in inputs)) rmSync(resolve(folder, output), { force: true });
  }
}
