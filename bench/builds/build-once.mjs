// One minified production build of the app in the working directory: `build-once.mjs BUNDLER [--check]`.
const [bundler, check] = process.argv.slice(2);
const plugins = check ? [(await import(`../../dist/${bundler}.js`)).default()] : [];
const ENTRY = 'src/main.tsx';
const define = { 'process.env.NODE_ENV': '"production"' };

const BUILDS = {
  async vite() {
    const [{ build }, { default: react }] = await Promise.all([import('vite'), import('@vitejs/plugin-react')]);
    await build({ configFile: false, logLevel: 'error', plugins: [react(), ...plugins] });
  },

  async rollup() {
    const [{ rollup }, { nodeResolve }, { default: commonjs }, { transform }] = await Promise.all([
      import('rollup'),
      import('@rollup/plugin-node-resolve'),
      import('@rollup/plugin-commonjs'),
      import('esbuild'),
    ]);
    const compiled = async (code, options) => (await transform(code, options)).code;
    const compile = {
      name: 'compile',
      transform: (code, id) =>
        /\.tsx?$/.test(id) || code.includes('process.env')
          ? compiled(code, { loader: /\.tsx?$/.test(id) ? 'tsx' : 'js', jsx: 'automatic', define })
          : null,
      renderChunk: (code) => compiled(code, { minify: true }),
    };
    const resolve = nodeResolve({ browser: true, extensions: ['.mjs', '.js', '.ts', '.tsx'] });
    const bundle = await rollup({ input: ENTRY, plugins: [compile, resolve, commonjs(), ...plugins], onLog() {} });
    await bundle.write({ dir: 'dist' });
  },

  async esbuild() {
    const { build } = await import('esbuild');
    const output = { outdir: 'dist', format: 'esm', splitting: true, minify: true };
    await build({
      entryPoints: [ENTRY],
      bundle: true,
      jsx: 'automatic',
      define,
      plugins,
      logLevel: 'error',
      ...output,
    });
  },
};

await BUILDS[bundler]();
