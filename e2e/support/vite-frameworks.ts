// One small site for each framework on Vite that renders its own pages. `addTodo` has a namesake that no browser gets.
import { resolve } from 'node:path';
import { VITE_FRAMEWORKS_FOLDER } from '../../scripts/packages.js';
import { projectBeside } from './installed.js';

export interface Framework {
  readonly files: Record<string, string>;
  readonly command: string;
  dev(port: string): string[];
  readonly build: string[];
  /** What Node runs to serve the build, or the folder of a static site. */
  readonly output: string;
  /** The path that its dev server has Vite under. */
  readonly base?: string;
  /** The files whose functions the inspector may list. */
  readonly sources: string[];
}

const PLUGIN = `import sitehooks from 'sitehooks/vite';`;
const SERVER_ONLY = 'function addTodo(title) { return title; } function readDatabase() { return addTodo("Todos"); }';
const onPort = (port: string) => ['--host', '127.0.0.1', '--port', port];

const VUE_TODOS = `<script setup lang="ts">
import { onMounted, ref } from 'vue';
const draft = ref('');
const todos = ref<string[]>([]);
const isReady = ref(false);
onMounted(() => { isReady.value = true; });
function addTodo(title: string): number { return todos.value.push(title); }
</script>
<template>
  <div :data-ready="isReady || undefined">
    <input v-model="draft" aria-label="Title"><button @click="addTodo(draft)">Add</button>
    <ul><li v-for="todo in todos" :key="todo">{{ todo }}</li></ul>
  </div>
</template>`;

const manifest = (...names: string[]) =>
  JSON.stringify({ type: 'module', dependencies: Object.fromEntries(names.map((name) => [name, '*'])) });

export const FRAMEWORKS: Record<string, Framework> = {
  SvelteKit: {
    command: 'vite',
    dev: (port) => ['dev', ...onPort(port)],
    build: ['build'],
    output: 'build/index.js',
    sources: ['src/routes/+page.svelte'],
    files: {
      'package.json': manifest('@sveltejs/kit', 'svelte'),
      'vite.config.js': `${PLUGIN} import { sveltekit } from '@sveltejs/kit/vite';
        export default { plugins: [sitehooks({ inject: true }), sveltekit()], cacheDir: '.cache', server: { fs: { strict: false } } };`,
      'svelte.config.js': `import adapter from '@sveltejs/adapter-node';
        export default { kit: { adapter: adapter(), csp: { directives: { 'script-src': ['self'] } } } };`,
      'src/app.html':
        '<!doctype html><html lang="en"><head><meta charset="utf-8">%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>',
      'static/robots.txt': '',
      'src/routes/+page.server.js': `${SERVER_ONLY} export const load = () => ({ heading: readDatabase() });`,
      'src/routes/+page.svelte': `<script>
        import { onMount } from 'svelte';
        let { data } = $props();
        let draft = $state('');
        let todos = $state([]);
        let isReady = $state(false);
        onMount(() => { isReady = true; });
        function addTodo(title) { return todos.push(title); }
        </script>
        <h1 data-ready={isReady || undefined}>{data.heading}</h1><a href="/other">Other</a>
        <input bind:value={draft} aria-label="Title"><button onclick={() => addTodo(draft)}>Add</button>
        <ul>{#each todos as todo}<li>{todo}</li>{/each}</ul>`,
      'src/routes/other/+page.svelte': '<a href="/">Home</a>',
    },
  },
  Nuxt: {
    command: 'nuxt',
    dev: (port) => ['dev', '--no-fork', ...onPort(port)],
    build: ['build'],
    output: '.output/server/index.mjs',
    base: '/_nuxt',
    sources: ['../shared/utils/shout.ts', 'components/TodoList.vue'],
    files: {
      'package.json': manifest('nuxt', 'vue'),
      'nuxt.config.js': `${PLUGIN}
        export default { vite: { plugins: [sitehooks({ inject: true })], cacheDir: 'cache' }, devtools: { enabled: false }, compatibilityDate: '2025-07-15' };`,
      'server/api/heading.js': `import { shout } from '../../shared/utils/shout'; ${SERVER_ONLY}
        export default defineEventHandler(() => shout(readDatabase()));`,
      // Only the server imports it, but any component may use it with no import.
      'shared/utils/shout.ts': 'export const shout = (text) => text.toUpperCase();',
      'app/app.vue': '<template><NuxtPage /></template>',
      'app/components/TodoList.vue': VUE_TODOS,
      'app/pages/index.vue': '<template><main><TodoList /><NuxtLink to="/other">Other</NuxtLink></main></template>',
      'app/pages/other.vue': '<template><NuxtLink to="/">Home</NuxtLink></template>',
    },
  },
  VitePress: {
    command: 'vitepress',
    dev: (port) => ['dev', 'docs', ...onPort(port)],
    build: ['build', 'docs'],
    output: 'docs/.vitepress/dist',
    sources: ['TodoList.vue', 'other.md'],
    files: {
      'package.json': manifest('vitepress', 'vue'),
      'docs/.vitepress/config.js': `${PLUGIN} ${SERVER_ONLY}
        export default { title: readDatabase(), vite: { plugins: [sitehooks({ inject: true })] } };`,
      'docs/TodoList.vue': VUE_TODOS,
      'docs/heading.data.js': `${SERVER_ONLY} export default { load: readDatabase };`,
      'docs/index.md': `<script setup>\nimport TodoList from './TodoList.vue';\nimport { data } from './heading.data.js';\n</script>\n\n{{ data }}\n\n<TodoList />\n\n[Other](./other.md)`,
      'docs/other.md': `<script setup>\nconst greet = () => 'Hello';\n</script>\n\n{{ greet() }} [Home](./index.md)\n\n~~~vue\n<script>function addTodo() {}</script>\n~~~`,
    },
  },
  'Astro on demand': {
    command: 'astro',
    dev: (port) => ['dev', ...onPort(port)],
    build: ['build'],
    output: 'dist/server/entry.mjs',
    sources: ['src/Share.astro', 'src/pages/index.astro'],
    files: {
      'tsconfig.json': '{ "compilerOptions": { "baseUrl": ".", "paths": { "@/*": ["src/*"] } } }',
      // No test opens this page, and yet the dev server must know its function.
      'src/pages/post.md': '---\nlayout: "@/layouts/Post.astro"\n---\n',
      'src/layouts/Post.astro': `---\nimport Share from '@/Share.astro';\nimport Count from '@/Count.ts';\n---\n<Share />{Count()}`,
      'src/Share.astro': '<script>function share() {} share();</script>',
      'src/Count.ts': `${SERVER_ONLY} export default readDatabase;`,
      'package.json': manifest('astro', '@astrojs/node'),
      'astro.config.js': `import node from '@astrojs/node'; import sitehooks from 'sitehooks/astro';
        export default { output: 'server', adapter: node({ mode: 'standalone' }), integrations: [sitehooks()], devToolbar: { enabled: false } };`,
      'src/layouts/Page.astro': `---\nimport { ClientRouter } from 'astro:transitions';\n---
        <html lang="en"><head><meta charset="utf-8"><title>Todos</title><ClientRouter /></head><body><slot /></body></html>`,
      'src/pages/index.astro': `---\nimport Page from '../layouts/Page.astro';\n${SERVER_ONLY}\n---
        <Page><h1>{readDatabase()}</h1><input aria-label="Title"><button>Add</button><ul></ul><a href="/other">Other</a></Page>
        <script>
          const addTodo = (title: string) => document.querySelector('ul').append(Object.assign(document.createElement('li'), { textContent: title }));
          document.addEventListener('astro:page-load', () => {
            document.querySelector('button')?.addEventListener('click', () => addTodo(document.querySelector('input').value));
            document.querySelector('h1')?.setAttribute('data-ready', '');
          });
        </script>`,
      'src/pages/other.astro': `---\nimport Page from '../layouts/Page.astro';\nexport const prerender = true;\n---\n<Page><a href="/">Home</a></Page>`,
    },
  },
};

export const frameworkProject = ({ files }: Framework, more: Record<string, string> = {}) =>
  projectBeside(VITE_FRAMEWORKS_FOLDER, { ...files, ...more });

export const commandIn = ({ command }: Framework) => resolve(VITE_FRAMEWORKS_FOLDER, 'node_modules/.bin', command);
