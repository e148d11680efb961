import { expect, test } from 'vitest';
import { browserPart, hasDirective } from './browser-part.js';

/** What stands between « and » is the server's. */
test.each([
  `«import fs from 'fs';» «async function load() { return fs; }» «export const getStaticProps = () => load();» export default () => <p />;`,
  `import { a, b } from './both'; function shared() { return a; } «export function getServerSideProps() { shared(b); }» export default () => shared();`,
  `const Row = () => <li />; «export function getStaticProps() { return Row; }» export default () => <Row />;`,
  `«function posts() {}» «export function getStaticProps() { posts(); }» export default function Page({ posts }) { return posts; }`,
  `«function load() {}» «export function getStaticPaths() { load(); }» export default (props) => [props.load, { load: 1 }];`,
  `«export const getStaticProps = async () => ({});» export default function Page(props: Of<typeof getStaticProps>) {}`,
  `«function data() {}» function Page() {} export { «data as getStaticProps,» Page as default };`,
  `«export { getStaticProps, getStaticPaths } from '../lib/posts';» function unused() {} export default () => null;`,
  `export function helper() {} «export function getStaticProps() { helper(); }»`,
  `«'use server';\r\nexport async function save() {}»`,
  `export function getStaticProps( {`,
])('%s', (marked) => {
  const expected = marked.replace(/«(.*?)»/gs, (_, server) => server.replace(/[^\r\n]/g, ' '));
  expect(browserPart('page.tsx', marked.replace(/[«»]/g, ''), true)).toBe(expected);
});

test('outside pages/, a function of that name is like any other', () => {
  const text = 'export function getStaticProps() {}';
  expect(browserPart('lib.js', text, false)).toBe(text);
});

test.each([
  [`\ufeff// A form.\r\n/* licence */ "use strict"; 'use client'\nimport 'a';`, true],
  [`// 'use client'\nexport {};`, false],
  [`import 'a'; 'use client';`, false],
  [`/* one */ export {}; /* two */ 'use client';`, false],
])('%j is a client component: %s', (text, isClient) => expect(hasDirective(text, 'use client')).toBe(isClient));
