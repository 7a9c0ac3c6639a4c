import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { createDiskHost } from '../../src/files/disk-host.ts';
import { createProject } from '../support/project.js';

/** A project of empty files, given by name, and of JSON or text files, given as `{ name: value }`. */
function project(...items) {
  const entries = items.flatMap((item) => (typeof item === 'string' ? [[item, '']] : Object.entries(item)));
  const text = (value) => (typeof value === 'string' ? value : JSON.stringify(value));
  const root = createProject(Object.fromEntries(entries.map(([file, value]) => [file, text(value)])));
  const host = createDiskHost(root);
  return {
    root,
    host,
    link(path, target) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      symlinkSync(join(root, target), join(root, path), 'junction');
    },
    resolve(specifier, { from = 'src/main.ts', kind = 'import' } = {}) {
      const resolution = host.resolve(specifier, join(root, from), kind);
      return 'id' in resolution ? relative(root, resolution.id).replaceAll('\\', '/') : resolution;
    },
  };
}

const paths = (map, more) => ({ compilerOptions: { paths: map }, ...more });

describe("aliases of a project's configuration", () => {
  const vite = (alias) => ({
    'vite.config.ts': `export default defineConfig(() => ({ resolve: { alias: ${alias} } }));`,
  });

  test.each([
    ['$lib/a', 'src/lib/a.ts', 'svelte.config.js'],
    ['$lib', 'src/lib/index.ts', 'svelte.config.js'],
    [
      '$ui/a.js',
      'src/ui/a.ts',
      { 'svelte.config.js': "export default { kit: { alias: { '$ui/*': './src/ui/*' } } };" },
    ],
    ['~/a', 'a.ts', 'nuxt.config.ts'],
    ['@/a', 'app/a.ts', 'nuxt.config.ts'],
    ['~~/server/a', 'server/a.ts', 'nuxt.config.ts'],
    ['@/a', 'src/a.vue', 'vue.config.js'],
    [
      '@/a',
      'client/a.js',
      { 'vue.config.js': "module.exports = { configureWebpack: { resolve: { alias: { '@': 'client' } } } };" },
    ],
    ['@/a', 'src/ui/a.ts', vite("{ '@': path.resolve(__dirname, 'src', 'ui') }")],
    ['@/a', 'src/a.ts', vite("{ '@': fileURLToPath(new URL('./src', import.meta.url)) }")],
    ['ui/a', 'src/ui/a.ts', vite("[{ find: 'ui', replacement: '/src/ui' }]")],
  ])('%s is %s', (specifier, file, configuration) => {
    expect(project(file, configuration).resolve(specifier)).toBe(file);
  });

  test('they hold though the generated tsconfig is missing', () => {
    const { resolve } = project('src/lib/a.ts', 'svelte.config.js', {
      'tsconfig.json': { extends: './.svelte-kit/tsconfig.json' },
    });
    expect(resolve('$lib/a')).toBe('src/lib/a.ts');
  });

  test.each([
    ['a name that only starts like one', '@scope/a', vite("{ '@': 'src' }")],
    ['a target that is chosen when it runs', '@/a', vite("{ '@': isNative ? 'src' : other }")],
    ['a configuration that does not parse', '@/a', { 'vite.config.ts': "export default { alias: { '@': 'src' " }],
    ["another package's configuration", '@/a', { ...vite("{ '@': 'src' }"), 'src/package.json': {} }],
  ])('%s counts as external', (_, specifier, files) => {
    const { resolve } = project('src/a.ts', 'src/scope/a.ts', files);
    expect(resolve(specifier)).toMatchObject({ external: true, notice: expect.stringContaining('external') });
  });
});

describe('relative imports', () => {
  test.each([
    ['./a', 'src/a.ts'],
    ['./a', 'src/a/index.tsx'],
    ['./a.js', 'src/a.ts'],
    ['./a.js', 'src/a.tsx'],
    ['./a.jsx', 'src/a.tsx'],
    ['./a.mjs', 'src/a.mts'],
    ['./a.cjs', 'src/a.cts'],
    ['./a.ts', 'src/a.ts'],
    ['./a.service', 'src/a.service.ts'],
    ['./types', 'src/types.d.ts'],
    ['./types.js', 'src/types.d.ts'],
    ['.', 'src/index.js'],
    ['..', 'index.js'],
    ['.\\lib\\a.js', 'src/lib/a.js'],
    ['./a.js?v=3', 'src/a.js'],
    ['./a.js#part', 'src/a.js'],
    ['./c#/a.js', 'src/c#/a.js'],
    ['./[id] (é).js', 'src/[id] (é).js'],
    ['./two%20words.js', 'src/two words.js'],
    ['./100%.js', 'src/100%.js'],
    ['/src/a.js', 'src/a.js'],
    ['/logo.svg', 'public/logo.svg'],
  ])('%s finds %s', (specifier, file) => {
    expect(project(file).resolve(specifier)).toBe(file);
  });

  test('the file that is named wins over its TypeScript twin', () => {
    expect(project('src/a.js', 'src/a.ts').resolve('./a.js')).toBe('src/a.js');
  });

  test('a declaration file does not hide a folder of code', () => {
    expect(project('src/a.d.ts', 'src/a/index.js').resolve('./a')).toBe('src/a/index.js');
  });

  test('`require` takes the CommonJS twin of a module', () => {
    expect(project('src/a.js', 'src/a.mjs').resolve('./a', { kind: 'require' })).toBe('src/a.js');
  });

  test('an importer may lie in a folder with `#` in its name', () => {
    expect(project('c#/a.js').resolve('./a.js', { from: 'c#/main.js' })).toBe('c#/a.js');
  });

  test('a file URL names a file', () => {
    const { root, resolve } = project('two words.js');
    expect(resolve(pathToFileURL(join(root, 'two words.js')).href)).toBe('two words.js');
  });

  test('a file that is not there is missing, unless only types are wanted of it', () => {
    const { resolve } = project();
    expect(resolve('./gone.js')).toEqual({ missing: true });
    expect(resolve('./gone.js', { kind: 'type' })).toEqual({ external: true });
  });
});

describe('tsconfig', () => {
  test('paths and baseUrl, through `extends`, with comments and a byte-order mark', () => {
    const { resolve } = project('src/lib/a.ts', 'src/b.ts', {
      'tsconfig.json': '\uFEFF// ours\n{ "extends": "./config/base.json", }',
      'config/base.json': { compilerOptions: { baseUrl: '../src', paths: { '@/*': ['lib/*'] } } },
    });
    expect([resolve('@/a'), resolve('@/a.js'), resolve('b')]).toEqual(['src/lib/a.ts', 'src/lib/a.ts', 'src/b.ts']);
  });

  test('each file takes the paths of the referenced project that includes it', () => {
    const { resolve } = project('app/a.ts', 'server/a.ts', {
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }, { path: './tsconfig.node.json' }] },
      'tsconfig.app.json': paths({ '@/*': ['./app/*'] }, { include: ['src/page.ts'] }),
      'tsconfig.node.json': paths({ '@/*': ['./server/*'] }, { include: ['src/serve.ts'] }),
    });
    expect(resolve('@/a', { from: 'src/page.ts' })).toBe('app/a.ts');
    expect(resolve('@/a', { from: 'src/serve.ts' })).toBe('server/a.ts');
  });

  test.each(['src/main.js', 'src/App.vue', 'src/App.svelte'])('paths apply in %s', (from) => {
    const { resolve } = project('src/a.ts', { 'tsconfig.json': paths({ '@/*': ['./src/*'] }, { include: ['src'] }) });
    expect(resolve('@/a', { from })).toBe('src/a.ts');
  });

  test('a jsconfig serves as one', () => {
    const { resolve } = project('src/a.js', { 'jsconfig.json': paths({ '@/*': ['./src/*'] }) });
    expect(resolve('@/a', { from: 'src/deep/main.js' })).toBe('src/a.js');
  });

  test('an alias may take the name of a built-in', () => {
    const { resolve } = project('src/constants.ts', { 'tsconfig.json': { compilerOptions: { baseUrl: 'src' } } });
    expect(resolve('constants')).toBe('src/constants.ts');
  });

  test('customConditions select the sources of a workspace package', () => {
    const { resolve, link } = project('packages/ui/src/index.ts', 'packages/ui/dist/index.js', {
      'tsconfig.json': { compilerOptions: { customConditions: ['source'] } },
      'packages/ui/package.json': { exports: { source: './src/index.ts', default: './dist/index.js' } },
    });
    link('node_modules/ui', 'packages/ui');
    expect(resolve('ui')).toBe('packages/ui/src/index.ts');
  });

  test('paths do not apply inside a dependency', () => {
    const { resolve } = project('src/b.ts', 'node_modules/b/index.js', {
      'tsconfig.json': paths({ b: ['./src/b.ts'] }),
    });
    expect(resolve('b', { from: 'node_modules/a/index.js' })).toBe('node_modules/b/index.js');
  });

  test('paths that give a package other types do not hide its code', () => {
    const { resolve } = project('types/b.d.ts', 'types/c.d.ts', 'node_modules/b/index.js', {
      'tsconfig.json': paths({ b: ['./types/b.d.ts'], '@/*': ['./types/*'] }),
    });
    expect([resolve('b'), resolve('@/c')]).toEqual(['node_modules/b/index.js', 'types/c.d.ts']);
  });

  test('one that extends a file not yet generated still gives its own paths', () => {
    const { resolve } = project('src/a.ts', {
      'tsconfig.json': paths({ '@/*': ['./src/*'] }, { extends: './.generated/tsconfig.json' }),
    });
    expect(resolve('@/a')).toBe('src/a.ts');
  });

  test('one that is not JSON is noticed once, and plain imports still resolve', () => {
    const { resolve, host } = project('src/a.ts', 'node_modules/b/index.js', { 'tsconfig.json': '{ "files": ' });
    expect([resolve('./a'), resolve('b')]).toEqual(['src/a.ts', 'node_modules/b/index.js']);
    expect(host.notices()).toEqual([{ message: expect.stringContaining('tsconfig.json') }]);
  });
});

describe('packages', () => {
  test('an exports map, by condition and by pattern', () => {
    const { resolve } = project(...['i.mjs', 'r.cjs', 'lib/x.js', 'hidden.js'].map((one) => `node_modules/p/${one}`), {
      'node_modules/p/package.json': {
        exports: { '.': { types: './i.d.ts', import: './i.mjs', require: './r.cjs' }, './tools/*': './lib/*.js' },
      },
    });
    expect(resolve('p')).toBe('node_modules/p/i.mjs');
    expect(resolve('p', { kind: 'dynamic' })).toBe('node_modules/p/i.mjs');
    expect(resolve('p', { kind: 'require' })).toBe('node_modules/p/r.cjs');
    expect(resolve('p/tools/x')).toBe('node_modules/p/lib/x.js');
    expect(resolve('p/hidden.js')).toEqual({ external: true, notice: expect.stringContaining('does not resolve') });
  });

  test('an imports map, and a package that names itself', () => {
    const { resolve } = project('src/db.ts', 'src/index.ts', {
      'package.json': { name: 'app', imports: { '#*': './src/*.js' }, exports: './src/index.ts' },
    });
    expect([resolve('#db'), resolve('app')]).toEqual(['src/db.ts', 'src/index.ts']);
  });

  test('`module` for an import, `main` for a require, `browser` where there is nothing else', () => {
    const { resolve } = project('node_modules/p/esm.js', 'node_modules/p/cjs.js', 'node_modules/q/web.js', {
      'node_modules/p/package.json': { module: 'esm.js', main: 'cjs.js' },
      'node_modules/q/package.json': { exports: { browser: './web.js' } },
    });
    expect(resolve('p')).toBe('node_modules/p/esm.js');
    expect(resolve('p', { kind: 'require' })).toBe('node_modules/p/cjs.js');
    expect(resolve('q')).toBe('node_modules/q/web.js');
  });

  test("pnpm's links lead into its store, where a package finds its own dependencies", () => {
    const [a, b] = ['node_modules/.pnpm/a@1/node_modules', 'node_modules/.pnpm/b@2/node_modules'];
    const { resolve, link } = project(`${a}/a/index.js`, `${b}/b/index.js`);
    link('node_modules/a', `${a}/a`);
    link(`${a}/b`, `${b}/b`);
    expect(resolve('a')).toBe(`${a}/a/index.js`);
    expect(resolve('b', { from: `${a}/a/index.js` })).toBe(`${b}/b/index.js`);
  });

  test('a linked workspace package is outside node_modules, and its types are followed', () => {
    const { resolve, link } = project('packages/ui/index.ts', 'node_modules/p/index.js');
    link('node_modules/@app/ui', 'packages/ui');
    expect(resolve('@app/ui')).toBe('packages/ui/index.ts');
    expect(resolve('@app/ui', { kind: 'type' })).toBe('packages/ui/index.ts');
    expect(resolve('p', { kind: 'type' })).toEqual({ external: true });
  });

  test('built-ins are external in silence, even where a package has the name', () => {
    const { resolve } = project('node_modules/events/index.js');
    for (const name of ['node:fs', 'fs/promises', 'events']) expect(resolve(name)).toEqual({ external: true });
  });

  test.each([
    ['@scope/absent/deep', '`@scope/absent` is not installed'],
    ['virtual:routes', '`virtual:routes` does not resolve'],
    ['@/components/a', '`@/components/a` does not resolve'],
    ['https://example.test/a.js', 'does not resolve'],
  ])('%s is external with a notice', (specifier, notice) => {
    expect(project().resolve(specifier)).toEqual({ external: true, notice: expect.stringContaining(notice) });
  });
});

describe('what is not code', () => {
  test.each(['a.css', 'a.module.scss', 'a.json', 'a.svg', 'a.wasm', 'a.node', 'a.d.ts', 'a.d.mts'])('%s', (name) => {
    const { root, host } = project({ [name]: 'not { code' });
    expect(host.read(host.resolve(`./${name}`, join(root, 'main.js'), 'import').id)).toEqual({ inert: true });
  });

  test.each(['?raw', '?url', '?url&no-inline'])('a script imported with %s is data', (query) => {
    expect(project('src/a.js').resolve(`./a.js${query}`)).toEqual({ external: true });
  });

  test('a file that needs a compiler of its own is noticed', () => {
    expect(project('src/a.marko').resolve('./a.marko').notice).toContain('src/a.marko was not read');
  });
});
