// What the form of Save hook offers, and that the saved hook sends just that.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { violations } from './support/axe.js';
import { expect, panelOf, pressOnce, record, rowsOf, test } from './support/dev.js';
import { bundled } from './support/pages.js';
import { freePort } from './support/ports.js';
import { buildSite, folderWith, sitehooks, writeFiles } from './support/scratch.js';
import { filesIn } from './support/serve.js';
import { VITE, VITE_APPS, viteProject } from './support/stacks.js';
import { EXAMPLES } from './support/todomvc-apps.js';

const siteWith = (body: string, files = {}) =>
  folderWith({
    'index.html': `<!doctype html><html lang="en"><meta charset="utf-8"><title>Shop</title><main><h1>Shop</h1>${body}</main><script src="app.js"></script>`,
    'hooks/post-hooks.js': '',
    ...files,
  });

async function openForm(page, name: string) {
  const row = panelOf(page).locator('.ran', { has: page.locator('strong').getByText(name, { exact: true }) });
  await pressOnce(row.first().getByRole('button', { name: 'Save hook', exact: true }));
}

/** Each as `value as name`. */
const offered = (page) =>
  page
    .locator('.save-form .value')
    .evaluateAll((rows) =>
      rows.map((row) => `${row.querySelector('code').textContent} as ${row.querySelector('[type=text]').value}`),
    );

async function save(page, ...ticks: string[]) {
  await page.getByLabel('Event name').fill('done');
  for (const name of ticks) await page.getByRole('checkbox', { name }).first().check();
  await Promise.all([page.waitForEvent('load'), page.getByRole('button', { name: 'Save', exact: true }).click()]);
  await expect(panelOf(page).locator('.saved')).toContainText('waiting');
}

const sent = (page) =>
  page.evaluate(`JSON.parse(JSON.stringify((window.dataLayer ?? []).filter(({ event }) => event === 'done')))`);

const BUY = `function buy(itemId: string, { size: width }: Box, count = 1, ...tags: string[]) { return { total: 9 }; }
  document.querySelector('button').onclick = () => [buy][Date.now() * 0]('fern', { size: 7, unitPrice: 3 }, 2, 'new', 'green');`;

for (const sourcesContent of [true, false])
  test(`values have their parameters' names, by a source map ${sourcesContent ? 'with' : 'without'} its sources`, async ({
    dev,
    page,
  }) => {
    const site = siteWith('<button>Buy</button>');
    const stdin = { contents: BUY, loader: 'ts', sourcefile: 'shop.ts' } as const;
    buildSync({ stdin, bundle: true, minify: true, sourcemap: true, sourcesContent, outfile: `${site}/app.js` });
    await page.goto(await dev(site));
    await record(page);
    await page.getByRole('button', { name: 'Buy' }).click();
    await openForm(page, 'buy');
    expect(await offered(page)).toEqual([
      ...['"fern" as itemId', '2 as count', '"new" as tags', '"green" as tags_2'],
      ...['7 as width', '3 as unit_price', '9 as total'],
    ]);
  });

test('a bad or doubled name is refused with its reason, and the panel keeps its side after Save', async ({
  dev,
  page,
}) => {
  const site = siteWith(`<button onclick="add('fern', 2)">Add</button>`, { 'app.js': 'function add(text, count) {}' });
  await page.goto(await dev(site));
  await record(page);
  await page.getByRole('button', { name: 'Dock to the right' }).click();
  await page.getByRole('separator').press('ArrowLeft');
  await page.getByRole('button', { name: 'Switch between light and dark' }).click();
  const box = await panelOf(page).boundingBox();
  await page.getByRole('button', { name: 'Add', exact: true }).click();
  await openForm(page, 'add');
  for (const tick of await page.getByRole('checkbox').all()) await tick.check();
  const name = page.getByLabel('Name for 2');
  const reasons = {
    text: /Two values/,
    '': /Give this/,
    'my count': /letters, digits/,
    event: /message/,
    token: /secret/,
  };
  for (const [bad, reason] of Object.entries(reasons)) {
    await name.fill(bad);
    await page.getByRole('button', { name: 'Save', exact: true }).click();
    await expect(name).toHaveAccessibleDescription(reason);
    await expect(name).toBeFocused();
  }
  expect(await violations(page)).toEqual([]);
  await name.fill('quantity');
  await save(page);
  expect(readFileSync(`${site}/hooks/post-hooks.js`, 'utf8')).toContain('({ text: args[0], quantity: args[1] })');
  expect(await panelOf(page).boundingBox()).toEqual(box);
  await expect(panelOf(page)).toHaveAttribute('data-theme', 'dark');
});

const REACT = `import * as React from 'react'; import { createRoot } from 'react-dom/client'; Object.assign(window, { React, createRoot });`;

test("a React handler's hook sends the fields that it clears, and its result, also in production", async ({
  dev,
  page,
  open,
}) => {
  const site = siteWith('<div id="app"></div><script src="vendor/react.js"></script>', {
    'vendor/react.js': bundled(REACT),
    'app.js': `const h = React.createElement;
      const waiting = [];
      window.finish = () => waiting.splice(0).reverse().forEach((go) => go());
      async function onSubmit(event) {
        const { value } = event.target.elements.title;
        event.preventDefault();
        event.target.reset();
        await new Promise((go) => waiting.push(go));
        return { id: value.length };
      }
      createRoot(app).render(h('form', { onSubmit },
        h('input', { name: 'title', 'aria-label': 'Title' }), h('input', { name: 'word', type: 'password', 'aria-label': 'Word' }), h('button', {}, 'Add')));`,
  });
  const add = async (...titles: string[]) => {
    for (const title of titles) {
      await page.getByLabel('Title', { exact: true }).fill(title);
      await page.getByLabel('Word').fill('hunter22');
      await page.getByRole('button', { name: 'Add', exact: true }).click();
    }
    await page.evaluate('finish()');
  };
  await page.goto(await dev(site));
  await record(page);
  await add('fern');
  await expect(rowsOf(page).first()).toContainText('onSubmit([SubmitEvent submit]) → {"id":4}');
  await openForm(page, 'onSubmit');
  expect(await offered(page)).toEqual(['"fern" as title', '4 as id']);
  await expect(page.getByRole('checkbox', { checked: true })).toHaveCount(0);

  await page.getByRole('checkbox', { name: '4' }).check();
  await expect(page.getByRole('radio', { name: 'when it has finished' })).toBeChecked();
  await page.getByRole('radio', { name: 'when it is called' }).check();
  await expect(page.getByRole('checkbox', { name: '4' })).not.toBeChecked();
  expect(await violations(page)).toEqual([]);
  await save(page, 'fern', '4');

  const built = `${folderWith()}/built`;
  expect(sitehooks(['build', site, '--out', built, '--strict', '--addons', 'auto']).status).toBe(0);
  await open(filesIn(built));
  await add('moss', 'cactus');
  await expect
    .poll(() => sent(page))
    .toMatchObject([
      { title: 'cactus', id: 6 },
      { title: 'moss', id: 4 },
    ]);
});

test('a hook on a handler of many fields and keys sends only the field and the key that were recorded', async ({
  dev,
  page,
}) => {
  const fields = '<input name="query" aria-label="Query"><input name="card" aria-label="Card">';
  const app = `function onKey(event) { if (event.key === 'Enter') event.target.value = ''; } addEventListener('keydown', onKey);`;
  const enter = async (label: string, text: string) => {
    await page.getByLabel(label, { exact: true }).pressSequentially(text);
    await page.keyboard.press('Enter');
  };
  await page.goto(await dev(siteWith(fields, { 'app.js': app })));
  await record(page);
  await enter('Query', 'fern');
  await expect(panelOf(page).getByRole('heading').first()).toHaveText('Enter in input');
  await openForm(page, 'onKey');
  await save(page, 'fern');
  await enter('Query', 'moss');
  await enter('Card', '4242');
  expect((await sent(page)).map(({ query }) => query)).toEqual(['moss', undefined]);
});

for (const [kind, field, first, second] of [
  ['lists', (name) => `<select name="${name}"><option>a<option>b</select>`, 'size', 'faith'],
  ['numbered fields', (name) => `<input name="${name}">`, 'input_1', 'input_2'],
] as const)
  test(`a hook on a handler of several ${kind} sends only the one that was recorded`, async ({ dev, page }) => {
    const app = `function onInput(event) {} addEventListener('input', onInput);`;
    await page.goto(await dev(siteWith(field(first) + field(second), { 'app.js': app })));
    await record(page);
    await page.press(`[name=${first}]`, 'b');
    await openForm(page, 'onInput');
    await save(page, '"b"');
    for (const name of [first, second]) await page.press(`[name=${name}]`, 'b');
    expect((await sent(page)).map((message) => message[first])).toEqual(['b', undefined]);
  });

test('overlapping calls with one argument each send their own value, also beside another around hook', async ({
  dev,
  page,
}) => {
  const site = siteWith('<button id="go">Go</button>', {
    'app.js': `const draft = { title: 'fern' }, waiting = [];
      async function add(item) { item.title = ''; await new Promise((go) => waiting.push(go)); }
      go.onclick = () => add(draft);`,
    'hooks/post-hooks.js': `hooks.addAround('add', (next, args) => next([...args]));`,
  });
  await page.goto(await dev(site));
  await page.getByRole('button', { name: 'Open the sitehooks inspector' }).click();
  await page.getByRole('tab', { name: 'Find' }).click();
  await page.getByRole('button', { name: 'Record' }).click();
  await page.click('#go');
  await openForm(page, 'add');
  await page.getByRole('radio', { name: 'when it has finished' }).check();
  await save(page, 'fern');
  await page.click('#go');
  await page.evaluate(`draft.title = 'moss'; go.click(); waiting.forEach((go) => go());`);
  await expect.poll(() => sent(page)).toMatchObject([{ title: 'fern' }, { title: 'moss' }]);
});

test("a field in jQuery's list or object is offered by its name, and never taken for its neighbour", async ({
  dev,
  page,
}) => {
  const fields = `<input type="checkbox" name="gift" checked><input name="town" value="Oslo"><input name="word" type="password" value="hunter22">`;
  const site = siteWith(`<form>${fields}</form><button id="go">Go</button><script src="jquery.min.js"></script>`, {
    'jquery.min.js': readFileSync('node_modules/jquery/dist/jquery.min.js'),
    'app.js': `function post(fields, $box) {} go.onclick = () => post($('form').serializeArray(), $('[name=gift]'));`,
  });
  await page.goto(await dev(site));
  await record(page);
  await page.click('#go');
  await openForm(page, 'post');
  expect(await offered(page)).toEqual(['"on" as gift', '"Oslo" as town', 'true as gift_2']);
  await save(page, 'Oslo', 'true');
  await page.uncheck('[name=gift]');
  await page.click('#go');
  expect(await sent(page)).toMatchObject([{ town: 'Oslo', gift_2: false }]);
});

test('the form says that a call threw, and Cancel gives the focus back to its row', async ({ dev, page }) => {
  const app = `function add() { throw new Error('full'); } go.onclick = () => { try { add(); } catch {} };`;
  await page.goto(await dev(siteWith('<button id="go">Go</button>', { 'app.js': app })));
  await record(page);
  await page.click('#go');
  await openForm(page, 'add');
  await expect(page.locator('.save-form')).toContainText('threw an error');
  await page.getByRole('button', { name: 'Cancel' }).press('Enter');
  await expect(page.getByTitle('Save a hook for add')).toBeFocused();
});

test("the saved hook's card says why the hook may not run in production", async ({ dev, page }) => {
  const app = `(()=>{function t(e){}go.onclick=()=>t("${'x'.repeat(1000)}")})();`;
  await page.goto(await dev(siteWith('<button id="go">Go</button>', { 'app.js': app }), '--vendor'));
  await record(page);
  await page.click('#go');
  await openForm(page, 't');
  await save(page);
  await expect(panelOf(page).locator('.saved .notice')).toContainText('"t" is a minified name');
});

for (const isMapped of [false, true])
  test(`a handler in ${isMapped ? 'a mapped bundle' : 'compiled JSX'} keeps its hook when it changes places`, async ({
    dev,
    page,
    open,
  }) => {
    const site = siteWith('<button id="buy">Buy</button><button id="rent">Rent</button>');
    function compile(kinds: string[]) {
      const buttons = kinds.map((kind) => `<button id={${kind}} onClick={() => choose('${kind}')} />;`);
      const contents = `const h = (tag, { id, onClick }) => id.addEventListener('click', onClick), choose = console.log;
        ${buttons.join('\n')}`;
      const stdin = { contents, loader: 'jsx', sourcefile: 'shop.jsx' } as const;
      buildSync({ stdin, jsxFactory: 'h', sourcemap: isMapped, outfile: `${site}/app.js` });
    }
    compile(['buy', 'rent']);
    await page.goto(await dev(site));
    await record(page);
    await page.click('#rent');
    await openForm(page, 'onClick@button > choose(rent)');
    await save(page);

    compile(['rent', 'buy']);
    await open(filesIn(buildSite(site, '--strict').out));
    await page.click('#buy');
    expect(await sent(page)).toEqual([]);
    await page.click('#rent');
    expect(await sent(page)).toHaveLength(1);
  });

test('nothing is read of a promise among the arguments', async ({ dev, page }) => {
  const app = `const asked = [];
    const note = (trap) => (promise, key) => (key in promise || asked.push(key), Reflect[trap](promise, key));
    const params = new Proxy(Promise.resolve(), { get: note('get'), has: note('has') });
    function Page(props, same) {} go.onclick = () => Page({ params }, params);`;
  await page.goto(await dev(siteWith('<button id="go">Go</button>', { 'app.js': app })));
  await record(page);
  await page.click('#go');
  await expect(panelOf(page)).toContainText('Page({"params":"[Promise]"}, [Promise])');
  expect(await page.evaluate('asked.map(String)')).toEqual([]);
});

test('a value that its function changes, or that is in a Map, a FormData or an event, is really sent', async ({
  dev,
  page,
}) => {
  const app = `function add(draft, prices, data, event) { draft.title = ''; }
    const data = new FormData(); data.set('size', 'big');
    go.onclick = () => add({ title: 'fern' }, new Map([['net', 3]]), data, new CustomEvent('x', { detail: { shelf: 8 } }));`;
  await page.goto(await dev(siteWith('<button id="go">Go</button>', { 'app.js': app })));
  await record(page);
  await page.click('#go');
  await openForm(page, 'add');
  await save(page, 'fern', '3', 'big', '8');
  await page.click('#go');
  expect(await sent(page)).toMatchObject([{ title: 'fern', net: 3, size: 'big', shelf: 8 }]);
});

test('arguments that throw when they are looked at do not break a recorded call', async ({ dev, page }) => {
  const app = `function take() { document.title = 'Taken'; }
    const { proxy, revoke } = Proxy.revocable({}, {}); revoke();
    go.onclick = () => take(proxy, HTMLInputElement.prototype, Event.prototype, Object.create(Map.prototype), frames[0], 'fern');`;
  await page.goto(await dev(siteWith('<button id="go">Go</button><iframe sandbox></iframe>', { 'app.js': app })));
  await record(page);
  await page.click('#go');
  await expect(page).toHaveTitle('Taken');
  await openForm(page, 'take');
  expect(await offered(page)).toEqual(['"fern" as argument_6']);
});

test('a secret that is a plain argument is neither shown, offered nor stored', async ({ dev, page }) => {
  const body =
    '<input id="user" aria-label="User"><input id="word" type="password" aria-label="Word"><button id="go">Go</button>';
  const app = `function logIn(name, given, apiKey, body) {}
    go.onclick = () => logIn(user.value, word.value, 'k-4711', 'p=' + encodeURIComponent(word.value));`;
  await page.goto(await dev(siteWith(body, { 'app.js': app })));
  await record(page);
  await page.getByLabel('User').fill('fern');
  await page.getByLabel('Word').fill('hunter 2&2');
  await page.click('#go');
  await expect(rowsOf(page).first()).toContainText('logIn("fern", [redacted], [redacted], [redacted])');
  await openForm(page, 'logIn');
  expect(await offered(page)).toEqual(['"fern" as name']);
  await expect(page.locator('.save-form .value')).toContainText('typed');
  await expect(page.getByRole('checkbox')).not.toBeChecked();
  await page.reload();
  expect(await page.evaluate('JSON.stringify(sessionStorage)')).not.toMatch(/hunter|k-4711/);
});

for (const [timing, beforeLeaving] of [
  ['when it is called', 1],
  ['when it has finished', 0],
] as const)
  test(`a hook for "${timing}" sends ${beforeLeaving} events if the page is left first`, async ({ dev, page }) => {
    const site = siteWith(`<button onclick="pay('fern')">Pay</button><a href="left.html">Leave</a>`, {
      'left.html': '<!doctype html><title>Left</title>',
      'app.js': `async function pay(item) { await new Promise((go) => { window.finish = go; }); }
        window.dataLayer ??= [];
        onpagehide = () => { sessionStorage.count = dataLayer.filter(({ event }) => event === 'done').length; };`,
    });
    const pay = () => page.getByRole('button', { name: 'Pay', exact: true }).click();
    await page.goto(await dev(site));
    await record(page);
    await pay();
    await expect(rowsOf(page).first()).toContainText('not finished');
    await openForm(page, 'pay');
    await page.getByRole('radio', { name: timing }).check();
    await save(page, 'fern');
    await pay();
    await page.getByRole('link', { name: 'Leave' }).click();
    await expect(page).toHaveTitle('Left');
    expect(await page.evaluate('Number(sessionStorage.count)')).toBe(beforeLeaving);

    await page.goBack();
    await page.reload();
    await pay();
    await page.evaluate('finish()');
    await expect.poll(() => sent(page)).toMatchObject([{ item: 'fern' }]);
  });

test("under Vite, a React listener's name and value hold after its code has moved, in production", {
  tag: '@stacks',
}, async ({ page, start, open }) => {
  test.slow();
  const appWith = (buttons: string[]) => `import { useCallback, useId, useState, type FormEvent } from 'react';
    export function App() {
      const [draft, setDraft] = useState('');
      const [kind, setKind] = useState('all');
      const label = 'Show';
      const submit = useCallback(async (event: FormEvent) => { event.preventDefault(); setDraft(''); await null; return { id: 7 }; }, []);
      return <><form onSubmit={submit}><input id={useId()} aria-label="Title" value={draft} onChange={({ target }) => setDraft(target.value)} /></form>
        ${buttons.map((each) => `<button data-kind="${each}" onClick={() => setKind('${each}')}>{label}</button>`).join('')}{kind}</>;
    }`;
  const project = viteProject(VITE_APPS.React, 'sitehooks({ inject: true })', {
    'src/App.tsx': appWith(['open', 'done']),
  });
  const add = async (title: string) => {
    await page.getByLabel('Title', { exact: true }).fill(title);
    await page.keyboard.press('Enter');
  };
  const { url } = await start([VITE, '--host', '127.0.0.1', '--port', await freePort()], { cwd: project });
  await page.goto(url);
  await page.getByLabel('Title').waitFor();
  await record(page);
  await add('fern');
  await expect(rowsOf(page).first()).toContainText('{"id":7}');
  await openForm(page, 'App.submit');
  expect(await offered(page)).toEqual(['"fern" as value', '7 as id']);
  await save(page, 'fern', '7');
  await page.getByRole('button', { name: 'Record' }).click();
  await page.click('[data-kind=done]');
  await openForm(page, 'App.onClick@button > setKind(done)');
  await save(page);

  writeFiles(project, { 'src/App.tsx': appWith(['done', 'open']) });
  execFileSync(process.execPath, [VITE, 'build'], { cwd: project });
  await open(filesIn(`${project}/dist`));
  await add('moss');
  await page.click('[data-kind=open]');
  await expect.poll(() => sent(page)).toMatchObject([{ value: 'moss', id: 7 }]);
  await page.click('[data-kind=done]');
  await expect.poll(() => sent(page)).toHaveLength(2);
});

test('with a React that uses its events again, each of two overlapping calls sends its own value', async ({
  dev,
  page,
}) => {
  const site = siteWith('<div id="app"></div><script src="vendor/react.js"></script>', {
    'vendor/react.js': readFileSync(`${EXAMPLES}/react/bower_components/react/react-with-addons.js`),
    'app.js': `const waiting = [];
      window.finish = () => waiting.splice(0).forEach((go) => go());
      function onKeyDown(event) { return new Promise((go) => waiting.push(go)); }
      React.render(React.createElement('input', { onKeyDown }), app);`,
  });
  const enter = async (text: string) => {
    await page.locator('#app input').fill(text);
    await page.keyboard.press('Enter');
  };
  await page.goto(await dev(site));
  await record(page);
  await enter('fern');
  await openForm(page, 'onKeyDown');
  expect(await offered(page)).toEqual(['"fern" as value']);
  await page.getByRole('radio', { name: 'when it has finished' }).check();
  await save(page, 'fern');
  await enter('moss');
  await enter('cactus');
  await page.evaluate('finish()');
  await expect.poll(() => sent(page)).toMatchObject([{ value: 'moss' }, { value: 'cactus' }]);
});
