import { describe, expect, test } from 'vitest';
import { overlaysOf, useBrowser } from '../plugin/support/browser.js';
import { eventually } from '../plugin/support/dev-server.js';
import { writeFiles } from '../support/project.js';
import { buildWith, createFrameworkApp, serveWith } from './support.js';

const open = useBrowser();
const script = (comment) => `${comment}
function down(n: number): number { return n && down(n - 1); }
let text = 'unguarded';
try { down(9); } catch (error) { text = (error as Error).name; }
`;
const COMPONENTS = {
  react: (comment) => ({ 'App.tsx': `\n${script(comment)}export default function App() { return <h1>{text}</h1>; }` }),
  vue: (comment) => ({
    'App.vue': `<script setup lang="ts">\n${script(comment)}</script>\n<template><h1>{{ text }}</h1></template>`,
  }),
  svelte: (comment) => ({ 'App.svelte': `<script lang="ts">\n${script(comment)}</script>\n<h1>{text}</h1>` }),
};
const GUARD = '/** @recursion max-depth=5 */';

describe.each(Object.keys(COMPONENTS))('%s', (framework) => {
  const component = COMPONENTS[framework];

  test('the overlay shows the line of the component, until a guard is asked for, which then holds', async () => {
    const root = createFrameworkApp(framework, component(''));
    const tab = await open((await serveWith(framework, root)).url);
    const heading = () => tab.locator('h1').allInnerTexts().catch(String);
    await eventually(heading).toEqual(['unguarded']);
    await eventually(() => overlaysOf(tab)).toEqual([expect.stringMatching(/App\.\w+:3:10/)]);
    writeFiles(root, component(GUARD));
    await eventually(heading).toEqual(['RangeError']);
    await eventually(() => overlaysOf(tab)).toEqual([]);
  });

  test('a build has the guard once', async () => {
    const { output } = await buildWith(framework, createFrameworkApp(framework, component(GUARD)));
    const { code } = output.find(({ isEntry }) => isEntry);
    expect(code.match(/RangeError\(.{0,20}down/g)).toHaveLength(1);
  });
});
