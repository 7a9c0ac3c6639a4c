import type { Plugin, PluginBuild } from 'esbuild';

/**
 * The folder that the paths in a metafile are relative to. By default it is where the process was when esbuild was
 * loaded, which `process.cwd()` may no longer be. Only a build tells, as the folder to resolve an entry point in.
 */
export async function workingFolderOf({ initialOptions, esbuild }: PluginBuild): Promise<string> {
  if (initialOptions.absWorkingDir) return initialOptions.absWorkingDir;
  let folder = process.cwd();
  const probe: Plugin = {
    name: 'probe',
    setup(build) {
      build.onResolve({ filter: /^/ }, ({ path, resolveDir }) => {
        folder = resolveDir;
        return { path, namespace: 'probe' };
      });
      build.onLoad({ filter: /^/ }, () => ({ contents: '' }));
    },
  };
  await esbuild.build({ entryPoints: ['probe'], write: false, logLevel: 'silent', plugins: [probe] });
  return folder;
}
