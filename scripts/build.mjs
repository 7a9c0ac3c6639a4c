// Bundles each file of src/entries/ into dist/: a few chunks start faster than a hundred modules.
import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { build } from 'rolldown';

const entries = readdirSync('src/entries').filter((file) => file.endsWith('.ts'));

rmSync('dist', { recursive: true, force: true });
await build({
  input: entries.map((file) => `src/entries/${file}`),
  platform: 'node',
  // The compiler's own helpers are no dependency, so they go into the bundle.
  external: /^(?!@oxc-project\/runtime)[^./]/,
  // A check is over before V8 has optimised most of it, and until then each named number is a look-up.
  optimization: { inlineConst: { mode: 'all', pass: 2 } },
  output: {
    dir: 'dist',
    chunkFileNames: 'chunks/[name]-[hash].js',
    // Every check needs these before it starts, and they would be some twenty chunks.
    codeSplitting: {
      groups: [
        {
          name: 'check',
          test: /src[\\/](?:check[\\/]|files[\\/]|options[\\/]resolve|report[\\/](?:words|terminal|version))/,
        },
      ],
    },
  },
});
if (!process.argv.includes('--no-types')) {
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' });
}
