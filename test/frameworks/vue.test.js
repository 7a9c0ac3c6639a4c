import { check } from 'unplugin-no-recursion/api';
import { expect, test } from 'vitest';
import { brief } from '../plugin/support/projects.js';
import { createFrameworkApp, findingsEverywhere } from './support.js';

const findingsOf = (files) => findingsEverywhere('vue', files);
const APP = '<script setup>\nimport Tree from "./Tree.vue";\n</script>\n<template><Tree :node="{}" /></template>\n';
const TREE = `<script setup lang="ts">
interface Node { name: string; kids: Node[] }
defineProps<{ node: Node }>();
</script>

<template>
  <li>{{ node.name }}<Tree v-for="kid in node.kids" :key="kid.name" :node="kid" /></li>
</template>
`;

test('recursion in a script, and its annotation in TypeScript', async () => {
  const app = `<template><p>{{ allowed(1) + depth(1) }}</p></template>
<script setup lang="ts">
/** @recursion */
function allowed(n: number): number { return n && allowed(n - 1); }
function depth(n: number): number { return n && depth(n - 1); }
</script>`;
  expect(await findingsOf({ 'App.vue': app })).toEqual(['recursion App.vue:5']);
});

test('a component that renders itself by its file name is shown at the tag', async () => {
  const files = { 'App.vue': APP, 'Tree.vue': TREE };
  expect(await findingsOf(files)).toEqual(['recursion Tree.vue:6']);
  const { findings } = await check({ root: createFrameworkApp('vue', files) });
  expect(findings[0].path).toMatchObject([{ caller: 'Tree', callee: 'Tree', line: 7, column: 23 }]);
  expect(findings[0].message).toContain('`props.node`');
});

test.each([
  ['above the template', TREE.replace('<template>', '<!-- @recursion shows a tree -->\n<template>')],
  ['in the template', TREE.replace('<li>', '<!-- @recursion -->\n<li>')],
  ['for the module', TREE.replace('interface', '// @recursion-module\ninterface')],
])('a comment %s allows it', async (_, tree) => {
  expect(await findingsOf({ 'App.vue': APP, 'Tree.vue': tree })).toEqual([]);
});

test.each([
  ['an import', 'import Tree from "./Tree.vue";', '<tree v-if="open" />'],
  ['a dynamic tag', 'import Tree from "./Tree.vue";', '<component :is="open ? Tree : \'p\'" />'],
  ['a lazy import', 'const Up = defineAsyncComponent(() => import("./Tree.vue"));', '<Up v-if="open" />'],
])('a component that renders its ancestor, through %s', async (_, script, tag) => {
  const branch = `<script setup>\nimport { defineAsyncComponent } from "vue";\n${script}\ndefineProps(["open"]);\n</script>
<template>${tag}</template>`;
  const tree = '<script setup>\nimport Branch from "./Branch.vue";\n</script>\n<template><Branch /></template>';
  expect(await findingsOf({ 'App.vue': APP, 'Tree.vue': tree, 'Branch.vue': branch })).toEqual([
    'recursion Branch.vue:6',
  ]);
});

test('the options API: a named component, methods and computed properties', async () => {
  const tree = `<template><tree-item v-for="kid in node.kids" :node="kid" /></template>
<script>
import { defineComponent } from 'vue';
export default defineComponent({
  name: 'TreeItem',
  props: ['node'],
  methods: {
    count(n) { return n && this.count(n - 1); },
  },
  computed: {
    total() { return this.node ? this.net : 0; },
    net() { return this.total - 1; },
  },
});
</script>`;
  expect(await findingsOf({ 'App.vue': APP, 'Tree.vue': tree })).toEqual([
    'recursion Tree.vue:1',
    'recursion Tree.vue:8',
    'recursion Tree.vue:11',
  ]);
});

test('a class component may have the name of its file, and registers others in its decorator', async () => {
  const component = (name, tag) => `<template><${tag} v-if="more" /></template>
<script lang="ts">
import { Component } from 'vue-facing-decorator';
${tag === 'p' ? '' : `import ${tag} from './${tag}.vue';`}
@Component({ components: { ${tag === 'p' ? '' : tag} } })
export default class ${name} {}
</script>`;
  const root = createFrameworkApp('vue', {
    'App.vue': component('App', 'Row'),
    'Icon.vue': component('Icon', 'p'),
    'Row.vue': component('Row', 'Cell'),
    'Cell.vue': component('Cell', 'Row'),
  });
  const { findings } = await check({ root, files: '*.vue' });
  expect(findings.map(({ rule, functions }) => [rule, functions.map(({ file }) => file).sort()])).toEqual([
    ['recursion', ['Cell.vue', 'Row.vue']],
  ]);
});

test('components registered with the app may render each other', async () => {
  const main = `import { createApp } from 'vue';
import App from './App.vue';
import Row from './Row.vue';
createApp(App).component('the-app', App).component('TableRow', Row).mount('#app');`;
  const files = {
    'main.js': main,
    'App.vue': '<template><table-row v-if="$attrs.open" /></template>',
    'Row.vue': '<template><TheApp /></template>',
  };
  expect(await findingsOf(files)).toEqual(['recursion App.vue:1']);
});

test("a file may have the name of one of Vue's own components, and wrap it", async () => {
  const app = APP.replaceAll('Tree.vue', 'Teleport.vue');
  const wrapper = '<template><Teleport v-if="$attrs.open" to="body"><slot /></Teleport></template>';
  expect(await findingsOf({ 'App.vue': app, 'Teleport.vue': wrapper })).toEqual([]);
});

test('an idiomatic app is clean', async () => {
  const app = `<script setup lang="ts">
import { computed, onMounted, reactive, ref, watch } from 'vue';
import Card from './Card.vue';
import Counter from './Counter.vue';
const items = ref<{ id: number; done: boolean }[]>([]);
const form = reactive({ text: '' });
const open = computed(() => items.value.filter((item) => !item.done));
const stop = watch(open, () => { if (later.value) stop(); });
const later = ref(false);
function poll() { timer = setTimeout(poll, 1000); }
let timer: number;
onMounted(poll);
</script>
<template>
  <Card title="Outer" @close="later = true">
    <template #default="{ size }">
      <Card v-for="({ id }, index) of open" :key="id" :title="\`\${index}\`" v-bind="$attrs">{{ size }}</Card>
    </template>
  </Card>
  <input v-model.trim="form.text" :class="{ empty: !form.text }" @keyup.enter="items.push({ id: 1, done: false }); poll()" />
  <p v-if="open.length &gt; 1">Many</p><p v-else-if="later">Later</p><Transition v-else><Counter /></Transition>
</template>
<style scoped>p { color: red }</style>`;
  const card = `<script setup lang="ts" generic="T">
const { title = '' } = defineProps<{ title?: string }>();
const emit = defineEmits<{ close: [] }>();
const model = defineModel<T>();
defineExpose({ model });
</script>
<template><section :title @click="emit('close')"><slot :size="1">Empty</slot></section></template>`;
  const counter = `<script>
import Card from './Card.vue';
export default {
  components: { Card },
  data: () => ({ n: 0 }),
  computed: { double() { return this.n * 2; } },
  watch: { n() { this.log(); } },
  methods: { add() { this.n++; }, log() { console.log(this.double); } },
};
</script>
<template><Card @close="add">{{ double }}</Card></template>`;
  expect(await findingsOf({ 'App.vue': app, 'Card.vue': card, 'Counter.vue': counter })).toEqual([]);
});

test('says what it could not read', async () => {
  const root = createFrameworkApp('vue', {
    'App.vue': '<template>\n<p>\n</template>',
    'Pug.vue': '<template lang="pug">p</template>',
    'Script.vue': '<template><p /></template>\n<script setup>\nconst = 1;\n</script>',
  });
  const { findings, notices } = await check({ root });
  expect(brief(findings)).toEqual(['unchecked-module App.vue:1', 'unchecked-module Script.vue:3']);
  expect(findings[0].message).toContain('line 2');
  expect(notices.map(({ message }) => message)).toEqual([expect.stringMatching(/Pug\.vue.*pug/)]);
});

test.each([
  ['a render function', 'render() { return this.$attrs.open && h(Tree); }'],
  ['the function that `setup` returns', 'setup: (props) => () => props.open && h(Tree)'],
])('a cycle through a component with %s', async (_, member) => {
  const branch = `import { defineComponent, h } from 'vue';\nimport Tree from './Tree.vue';
export default defineComponent({ ${member} });`;
  const tree = '<script setup>\nimport Branch from "./branch.js";\n</script>\n<template><Branch /></template>';
  const findings = await findingsOf({ 'App.vue': APP, 'Tree.vue': tree, 'branch.js': branch });
  expect(findings).toEqual(['recursion Tree.vue:4']);
});

test('a cycle through a `.vue` file with no template, and its annotation', async () => {
  const branch = (comment) => `<script>\nimport { h } from 'vue';\nimport App from './App.vue';
${comment} export default { render() { return this.$attrs.open && h(App); } };\n</script>`;
  const app = `<!-- @recursion -->\n${APP}`;
  expect(await findingsOf({ 'App.vue': app, 'Tree.vue': branch('') })).toEqual(['recursion Tree.vue:1']);
  expect(await findingsOf({ 'App.vue': app, 'Tree.vue': branch('/** @recursion */') })).toEqual([]);
});

test('a computed value that reads itself through a function', async () => {
  const app = `<script setup>
import { computed, ref } from 'vue';
const open = ref(false);
const total = computed(() => (open.value ? net() : 0));
function net() { return total.value - 1; }
</script>
<template>{{ total }}</template>`;
  expect(await findingsOf({ 'App.vue': app })).toEqual(['recursion App.vue:4']);
});

test.each([
  ['cross', []],
  ['dismiss', ['recursion Dismiss.vue:4']],
])('an attribute picks the component named %s from a table', async (name, findings) => {
  const icon = `<script setup>
import Cross from './Cross.vue';
import Dismiss from './Dismiss.vue';
const props = defineProps(['iconName']);
const icons = { cross: Cross, dismiss: Dismiss };
</script>
<template><component :is="icons[props.iconName]" /></template>`;
  const using = (picked) =>
    `<script setup>\nimport Icon from './Icon.vue';\n</script>\n<template><Icon icon-name="${picked}" /></template>`;
  const files = { 'App.vue': using('dismiss'), 'Dismiss.vue': using(name), 'Icon.vue': icon };
  expect(await findingsOf({ ...files, 'Cross.vue': '<template><svg /></template>' })).toEqual(findings);
});
