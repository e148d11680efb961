// One table of cases, through every host. A new host needs one line in HOSTS.
import { expect, test } from '@playwright/test';
import iconv from 'iconv-lite';
import { ADDONS } from '../../src/shared/addons.js';
import { BUNDLERS } from '../support/stacks.js';
import { CASES, type Case } from './cases.js';
import * as drivers from './drivers.js';

interface Host {
  readonly run: drivers.Driver;
  /** It is a dev server, which warns where a build stops. */
  readonly serves?: boolean;
  /** It never sees a page. */
  readonly hasNoPages?: boolean;
  /** It sees one page at a time, so `auto` cannot tell what the others use. */
  readonly isPartial?: boolean;
}

const HOSTS: Record<string, Host> = {
  build: { run: drivers.build },
  check: { run: drivers.check },
  dev: { run: drivers.dev, serves: true },
  proxy: { run: drivers.proxy, serves: true, isPartial: true },
  esbuild: { run: drivers.bundler(BUNDLERS.esbuild), hasNoPages: true },
  'Rollup @stacks': { run: drivers.bundler(BUNDLERS.Rollup), hasNoPages: true },
  'webpack @stacks': { run: drivers.bundler(BUNDLERS.webpack), hasNoPages: true },
  'Rspack @stacks': { run: drivers.bundler(BUNDLERS.Rspack), hasNoPages: true },
  'Vite @stacks': { run: drivers.viteBuild },
  "Vite's dev server @stacks": { run: drivers.viteDev, serves: true },
  'Jekyll @stacks': { run: drivers.jekyll },
  'Astro @stacks': { run: drivers.astroBuild },
  "Astro's dev server @stacks": { run: drivers.astroDev, serves: true },
};

const OUR_FILE = /(?<=<script data-sitehooks="build"[^>]* src=")[^"]+/g;
const isAboutPages = ({ head, other, config }: Case) => !!(head || other) || config?.addons === 'auto';

/** Each add-on's code gives its name once, to the core. */
async function addonsLoadedBy(page: string, { get }: drivers.Outcome) {
  const urls = (page.match(OUR_FILE) ?? []).filter((url) => !/(inspector|dev|-hooks)\.js/i.test(url));
  const code = (await Promise.all(urls.map(get))).join();
  return ADDONS.flatMap(({ name }) => (code.includes(`name:"${name}",create`) ? name : [])).sort();
}

async function expectOtherPage({ bytes, encoding, text }: Case['other'], outcome: drivers.Outcome) {
  const after = await outcome.get?.('/other.html');
  if (!encoding || after?.equals(bytes)) {
    expect(after ?? bytes).toEqual(bytes);
    await expect.poll(outcome.said).toMatch(/other\.html .*(left as it is|copies as it is)/);
  } else if (after) {
    const page = iconv.decode(after, encoding);
    expect(page.replace(/<script data-sitehooks="build".*?<\/script>/gs, '')).toBe(iconv.decode(bytes, encoding));
    expect(page).toContain(text);
    expect(page).toMatch(encoding.startsWith('utf-16') ? /addons\.js\?v=\w+" charset="UTF-8"/ : /addons\.js/);
  } else expect(outcome.said()).toContain('1 fine');
}

test.describe.configure({ mode: 'parallel' });

const stops = [];
test.afterEach(() => {
  for (const stop of stops.splice(0)) stop();
});

for (const [name, { run, serves, hasNoPages, isPartial }] of Object.entries(HOSTS))
  for (const given of CASES.filter((each) => !(hasNoPages && isAboutPages(each))))
    test(`${name}: ${given.name}`, async () => {
      const outcome = await run(given, (stop) => stops.push(stop));
      const { isRefused, isBadInput, says = [], neverSays, exposes = [], leaves = [], inPage = [], notInPage } = given;
      for (const sentence of says) await expect.poll(outcome.said).toMatch(sentence);
      const mustFail = isBadInput || (isRefused && !serves);
      expect(outcome.hasFailed, outcome.said()).toBe(!!mustFail);
      if (mustFail) return;

      const code = await outcome.code?.();
      const isExposed = (target: string) => new RegExp(`["'\`]${target}["'\`]\\s*,`).test(code);
      if (outcome.code) expect([...exposes, ...leaves].filter(isExposed)).toEqual(exposes);
      if (given.other) await expectOtherPage(given.other, outcome);
      if (neverSays) expect(outcome.said()).not.toMatch(neverSays);
      if (!outcome.get) return;

      const page = String(await outcome.get('/'));
      for (const pattern of inPage) expect(page).toMatch(pattern);
      if (notInPage) expect(page).not.toMatch(notInPage);
      const addons =
        isPartial && given.config?.addons === 'auto' ? ADDONS.map((each) => each.name).sort() : given.addons;
      if (addons) expect(await addonsLoadedBy(page, outcome)).toEqual(addons);
    });
