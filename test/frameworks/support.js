import { svelte } from '@sveltejs/vite-plugin-svelte';
import react from '@vitejs/plugin-react';
import vue from '@vitejs/plugin-vue';
import { check } from 'unplugin-no-recursion/api';
import noRecursion from 'unplugin-no-recursion/vite';
import { build } from 'vite';
import { expect } from 'vitest';
import { eventually, serve } from '../plugin/support/dev-server.js';
import { brief, createApp, page } from '../plugin/support/projects.js';

const FRAMEWORKS = {
  react: {
    plugin: react,
    packages: ['react', 'react-dom'],
    main: `import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import App from './App';
createRoot(document.getElementById('app')).render(createElement(App));`,
  },
  vue: {
    plugin: vue,
    packages: ['vue'],
    main: "import { createApp } from 'vue';\nimport App from './App.vue';\ncreateApp(App).mount('#app');",
  },
  svelte: {
    plugin: () => svelte({ configFile: false }),
    packages: ['svelte'],
    main: "import { mount } from 'svelte';\nimport App from './App.svelte';\nmount(App, { target: document.body });",
  },
};

/** A project that mounts the component `App` of `files`. */
export function createFrameworkApp(framework, files) {
  const { main, packages } = FRAMEWORKS[framework];
  return createApp({ 'index.html': page(), 'main.js': main, ...files }, packages);
}

export function buildWith(framework, root, options) {
  const plugins = [FRAMEWORKS[framework].plugin(), noRecursion(options)];
  return build({ root, plugins, configFile: false, logLevel: 'silent', build: { write: false } });
}

export function serveWith(framework, root, config) {
  return serve(root, { plugins: [FRAMEWORKS[framework].plugin()], ...config });
}

/** The findings of an app as `rule file:line`, which must be the same in the command, a build and the dev server. */
export async function findingsEverywhere(framework, files) {
  const root = createFrameworkApp(framework, files);
  const { findings } = await check({ root, files: 'main.js' });

  let built;
  const failure = await buildWith(framework, root, { onReport: (report) => void (built = report) }).then(
    () => '',
    ({ message }) => message,
  );
  expect(built?.findings, failure).toEqual(findings);
  expect(failure !== '').toBe(findings.some(({ severity }) => severity === 'error'));

  const { reports } = await serveWith(framework, root);
  await eventually(() => reports.at(-1)?.findings).toEqual(findings);
  return brief(findings);
}
