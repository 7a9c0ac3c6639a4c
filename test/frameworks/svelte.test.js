import { check } from 'unplugin-no-recursion/api';
import { expect, test } from 'vitest';
import { brief, createApp } from '../plugin/support/projects.js';
import { createFrameworkApp, findingsEverywhere } from './support.js';

const findingsOf = (files) => findingsEverywhere('svelte', files);
const APP = '<script>\nimport Tree from "./Tree.svelte";\n</script>\n<Tree node={{}} />\n';
const TREE = `<script lang="ts">
  import Tree from './Tree.svelte';
  interface Node { name: string; kids: Node[] }
  let { node }: { node: Node } = $props();
</script>

<li>
  {#each node.kids as kid (kid.name)}<Tree node={kid} />{/each}
</li>
`;

test('recursion in either script, and its annotation in TypeScript', async () => {
  const app = `<script module lang="ts">
  export function shared(n: number): number { return n && shared(n - 1); }
</script>
<script lang="ts">
  /** @recursion */
  function allowed(n: number): number { return n && allowed(n - 1); }
  function depth(n: number): number { return n && depth(n - 1); }
</script>
<p>{allowed(1) + depth(1)}</p>`;
  expect(await findingsOf({ 'App.svelte': app })).toEqual(['recursion App.svelte:2', 'recursion App.svelte:7']);
});

test('a component that renders itself is shown at the tag', async () => {
  const files = { 'App.svelte': APP, 'Tree.svelte': TREE };
  expect(await findingsOf(files)).toEqual(['recursion Tree.svelte:7']);
  const { findings } = await check({ root: createFrameworkApp('svelte', files) });
  expect(findings[0].path).toMatchObject([{ caller: 'Tree', callee: 'Tree', line: 8, column: 39 }]);
});

test.each([
  ['in the markup', TREE.replace('<li>', '<!-- @recursion shows a tree -->\n<li>')],
  ['for the module', TREE.replace('  import', '  // @recursion-module\n  import')],
])('a comment %s allows it', async (_, tree) => {
  expect(await findingsOf({ 'App.svelte': APP, 'Tree.svelte': tree })).toEqual([]);
});

test('`<svelte:self>`, in the older syntax', async () => {
  const tree = '<script>\nexport let node;\n$: kid = node.kid;\n</script>\n{#if kid}<svelte:self node={kid} />{/if}';
  expect(await findingsOf({ 'App.svelte': APP, 'Tree.svelte': tree })).toEqual(['recursion Tree.svelte:5']);
});

test('a component that renders its ancestor', async () => {
  const files = {
    'App.svelte': APP,
    'Tree.svelte': '<script>\nimport Branch from "./Branch.svelte";\n</script>\n<Branch />',
    'Branch.svelte':
      '<script>\nimport Up from "./Tree.svelte";\nlet { open } = $props();\n</script>\n{#if open}<Up />{/if}',
  };
  expect(await findingsOf(files)).toEqual(['recursion Branch.svelte:5']);
});

test('a snippet that renders itself, and a comment that allows it', async () => {
  const snippet = (name) => `{#snippet ${name}(n)}{#if n}{@render ${name}(n - 1)}{/if}{/snippet}\n`;
  const app = `<!-- @recursion -->\n${snippet('allowed')}${snippet('down')}{@render allowed(1)}{@render down(1)}`;
  expect(await findingsOf({ 'App.svelte': app })).toEqual(['recursion App.svelte:3']);
});

test('an idiomatic app is clean', async () => {
  const app = `<script lang="ts">
  import { onMount } from 'svelte';
  import { writable } from 'svelte/store';
  import { fade } from 'svelte/transition';
  import Card from './Card.svelte';
  import Old from './Old.svelte';
  import { Counter } from './counter.svelte.js';
  const open = $derived(items.filter((item) => !item.done));
  const size = $derived.by(() => open.length + extra);
  $effect(() => console.log(extra));
  let items = $state<{ id: number; done: boolean }[]>([]);
  let extra = $state(0);
  const name = writable('');
  const counter = new Counter();
  function poll() { setTimeout(poll, 1000); }
  onMount(poll);
</script>
<svelte:head><title>{$name}</title><script>window.ready = true;</script></svelte:head>
<Card title="Outer {size}" bind:value={extra} onclose={() => counter.add()}>
  {#snippet footer(text: string)}<Card title={text} />{/snippet}
  {#each open as { id }, index (id)}
    {@const label = \`\${id}:\${index}\`}
    <Card {...{ title: label }}><p transition:fade class:odd={index % 2}>{label}</p></Card>
  {:else}<Old let:item on:click={poll}>{item}</Old>{/each}
</Card>
{#await fetch('/') then { ok }}{ok}{:catch error}{@html error}{/await}
<style>p { color: red }</style>`;
  const card = `<script>
  let { title, value = $bindable(0), onclose, children, footer } = $props();
</script>
<button onclick={onclose}>{title}{value}{@render children?.()}{@render footer?.('end')}</button>`;
  const old = '<script>\n$: b = a * 2;\nexport let a = 1;\n</script>\n<button on:click><slot item={b} /></button>';
  const counter = 'export class Counter {\n  twice = $derived(this.n * 2);\n  n = $state(0);\n  add() { this.n++; }\n}';
  const files = { 'App.svelte': app, 'Card.svelte': card, 'Old.svelte': old, 'counter.svelte.js': counter };
  expect(await findingsOf(files)).toEqual([]);
});

test('says what it could not read', async () => {
  const { findings } = await check({ root: createApp({ 'App.svelte': '<p>\n{#if a}' }, ['svelte']) });
  expect(brief(findings)).toEqual(['unchecked-module App.svelte:1']);
  expect(findings[0].message).toContain('line 2');
});

test.each([
  ['cross', []],
  ['dismiss', ['recursion Dismiss.svelte:4']],
])('an attribute picks the component named %s from a table', async (name, findings) => {
  const icon = `<script>
  import Cross from './Cross.svelte';
  import Dismiss from './Dismiss.svelte';
  let { name } = $props();
  const Drawing = $derived({ cross: Cross, dismiss: Dismiss }[name]);
</script>
<Drawing />`;
  const using = (picked) => `<script>\n  import Icon from './Icon.svelte';\n</script>\n<Icon name="${picked}" />`;
  const files = { 'App.svelte': using('dismiss'), 'Dismiss.svelte': using(name), 'Icon.svelte': icon };
  expect(await findingsOf({ ...files, 'Cross.svelte': '<svg />' })).toEqual(findings);
});
