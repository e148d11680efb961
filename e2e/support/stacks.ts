// One small app for each stack. Its button calls `addTodo`, which only its own module can see.
import { astroProjectWith, node, projectWith } from './installed.js';

export const GTM_HOOK = `hooks.gtm.track('addTodo', 'todo_added', { fields: (result, [title]) => ({ title }) });`;

const page = (body: string) =>
  `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Todos</title></head><body>${body}</body></html>`;

const VITE_PAGE = page('<main id="app"></main><script type="module" src="/src/main.js"></script>');

const VUE_COMPONENT = `<script setup lang="ts">
import { ref } from 'vue';
const draft = ref('');
const todos = ref<string[]>([]);
function addTodo(title: string): number { return todos.value.push(title); }
</script>
<template>
  <input v-model="draft" aria-label="Title"><button @click="addTodo(draft)">Add</button>
  <ul><li v-for="todo in todos">{{ todo }}</li></ul>
</template>`;

export const PLAIN_APP = {
  'src/todos.js': `const addTodo = (title) => { document.querySelector('ul').append(Object.assign(document.createElement('li'), { textContent: title })); };
    export function start() { document.querySelector('button').addEventListener('click', () => addTodo(document.querySelector('input').value)); }`,
  'src/main.js': `import { start } from './todos.js'; start();`,
};

export const PLAIN_FORM = '<input aria-label="Title"><button>Add</button><ul></ul>';
export const PLAIN_PAGE = page(`${PLAIN_FORM}<script src="main.js"></script>`);

export interface ViteApp {
  readonly tools: string[];
  /** Makes the framework's plugin, as `framework`. */
  readonly config: string;
  readonly files: Record<string, string>;
}

export const VITE_APPS: Record<string, ViteApp> = {
  Vue: {
    tools: ['vue', '@vitejs/plugin-vue'],
    config: `import vue from '@vitejs/plugin-vue'; const framework = vue();`,
    files: {
      'src/App.vue': VUE_COMPONENT,
      'src/main.js': `import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount('#app');`,
    },
  },
  Svelte: {
    tools: ['svelte', '@sveltejs/vite-plugin-svelte'],
    config: `import { svelte } from '@sveltejs/vite-plugin-svelte'; const framework = svelte({ onwarn: (warning) => { throw new Error(warning.message); } });`,
    files: {
      'src/store.svelte.js': `export class Store { constructor() { this.todos = $state([]); } put = (title) => this.todos.push(title); get count() { return this.todos.length; } }`,
      'src/App.svelte': `<script lang="ts">
        import { Store } from './store.svelte.js';
        const store = new Store();
        let draft = $state('');
        const isEmpty = $derived.by(() => store.count === 0);
        async function addTodo(title: string): Promise<number> { return store.put(title); }
        const clear = () => { draft = ''; };
        </script>
        <input bind:value={draft} aria-label="Title" onblur={() => isEmpty}><button onclick={() => addTodo(draft)} ondblclick={clear}>Add</button>
        <ul>{#each store.todos as todo}<li>{todo}</li>{/each}</ul>`,
      'src/main.js': `import { mount } from 'svelte'; import App from './App.svelte'; mount(App, { target: document.querySelector('#app') });`,
    },
  },
  React: {
    tools: ['react', 'react-dom'],
    config: 'const framework = [];',
    files: {
      'src/App.tsx': `import { useState } from 'react';
        const Todo = ({ title }: { title: string }) => <li>{title}</li>;
        export function App() {
          const [draft, setDraft] = useState('');
          const [todos, setTodos] = useState<string[]>([]);
          function addTodo(title: string): void { if (title) setTodos([...todos, title]); }
          return <><input aria-label="Title" value={draft} onChange={(event) => setDraft(event.target.value)} onKeyDown={(event) => event.key === 'Enter' && addTodo(draft)} />
            <button onClick={() => addTodo(draft)}>Add</button><ul>{todos.map((title) => <Todo key={title} title={title} />)}</ul></>;
        }`,
      'src/main.js': `import { createElement } from 'react'; import { createRoot } from 'react-dom/client'; import { App } from './App';
        createRoot(document.querySelector('#app')).render(createElement(App));`,
    },
  },
};

/** `ours` is the call of our plugin, if the project has it. */
export function viteProject({ tools, config, files }: ViteApp, ours = '', more: Record<string, string> = {}) {
  const viteConfig = `import sitehooks from 'sitehooks/vite'; ${config}
    export default { plugins: [${ours ? `${ours}, ` : ''}framework], build: { sourcemap: true } };`;
  return projectWith({ 'index.html': VITE_PAGE, 'vite.config.js': viteConfig, ...files, ...more }, 'vite', ...tools);
}

export const VITE = 'node_modules/vite/bin/vite.js';
export const ASTRO = 'node_modules/astro/astro.js';

export const astroProject = (more: Record<string, string> = {}) =>
  astroProjectWith({
    'astro.config.js': `import vue from '@astrojs/vue'; import sitehooks from 'sitehooks/astro';
      export default { integrations: [vue(), sitehooks()], devToolbar: { enabled: false } };`,
    'src/components/Todos.vue': VUE_COMPONENT,
    'src/components/Like.astro': `---\nconst label: string = 'Like';\n---\n<button id="like">{label}</button>
      <script>
        const like = (what: string): string => what;
        document.querySelector('#like')?.addEventListener('click', () => like('fern'));
      </script>`,
    'src/pages/index.astro': `---\nimport Like from '../components/Like.astro';\nimport Todos from '../components/Todos.vue';\n---\n${page('<Like /><Todos client:load />')}`,
    ...more,
  });

const packer = (name: string, from: string) => ({
  tool: from,
  script: `import ${name === 'rspack' ? '{ rspack }' : name} from '${from}'; import sitehooks from 'sitehooks/${name}';
    ${name}({ mode: 'production', entry: './src/main.js', devtool: 'source-map', plugins: [sitehooks(JSON.parse(process.argv[2] ?? '{}'))] }, (error, stats) => {
      console.log(error ?? stats.toString('errors-warnings'));
      process.exitCode = error || stats.hasErrors() ? 1 : 0;
    });`,
});

/** Each script bundles `src/main.js` into `dist/main.js`, and takes our options as JSON. */
export const BUNDLERS = {
  webpack: packer('webpack', 'webpack'),
  Rspack: packer('rspack', '@rspack/core'),
  Rollup: {
    tool: 'rollup',
    script: `import { rollup } from 'rollup'; import sitehooks from 'sitehooks/rollup';
      const bundle = await rollup({ input: 'src/main.js', plugins: [sitehooks(JSON.parse(process.argv[2] ?? '{}'))] });
      await bundle.write({ dir: 'dist', format: 'iife', sourcemap: true });`,
  },
  esbuild: {
    tool: 'esbuild',
    script: `import { build } from 'esbuild'; import sitehooks from 'sitehooks/esbuild';
      await build({ entryPoints: ['src/main.js'], bundle: true, minify: true, sourcemap: true, outdir: 'dist', plugins: [sitehooks(JSON.parse(process.argv[2] ?? '{}'))] });`,
  },
};

export const bundlerProject = ({ tool, script }, files: Record<string, string>) =>
  projectWith({ 'build.js': script, ...files }, tool);

export const ourCommand = (project: string, ...args: string[]) =>
  node(project, 'node_modules/sitehooks/dist/cli.js', ...args);

export async function addFern(page) {
  await page.getByLabel('Title').fill('fern');
  await page.getByRole('button', { name: 'Add', exact: true }).click();
}

/** Those that are no part of GTM's or our own housekeeping. */
export const eventsIn = (page) =>
  page.evaluate(() =>
    (window.dataLayer ?? [])
      .filter(({ event }) => event && !event.startsWith('gtm.'))
      .map(({ event, title }) => `${event} ${title}`),
  );
