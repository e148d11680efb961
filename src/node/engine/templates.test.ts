import { afterAll, expect, test } from 'vitest';
import { folderWith, removeScratch, sitehooks } from '../../../e2e/support/scratch.js';

afterAll(removeScratch);

const hooksOn = (...names) => names.map((name) => `hooks.addAction('${name}', () => {});`).join('\n');

test('check says what becomes of each hook on a function in a template', () => {
  const site = folderWith({
    'index.PHP': `\ufeff<?php $a = $b->c; ?>\r\n<script nonce="<?= $page->nonce ?>">\r\n<?php if ($a): ?>\r\nconst save = () => post(<?=\r\n$id ?>);\r\n<?php endif ?>\r\nfunction load() {}\r\nconst cart = new Cart({ id: <?php the_ID(); ?> });</script>`,
    'a.erb': `<script>$('#buy').on('click', () => buy(<%= id %>)); const own = hooks.expose('own', () => {});</script>`,
    'b.twig': '<script>{% if a %}class Menu { open() { go({{ url|json }}); } }{% endif %}</script>',
    'hooks/post-hooks.js': hooksOn('save', 'load', 'cart.add', 'click@#buy', 'own', 'Menu.prototype.open'),
  });
  const { hooks } = JSON.parse(sitehooks(['check', site, '--json']).stdout);
  expect(hooks.map(({ status, definedAt }) => `${status} ${definedAt}`.trim())).toEqual([
    'wrong index.PHP:4',
    'unverified',
    'wrong',
    'wrong a.erb:1',
    'unverified',
    'wrong b.twig:1',
  ]);
  expect(sitehooks(['build', site, '--in-place', '--strict'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/"save" is in a template \(index.PHP:4\).*Move it to a script file/),
  });
});

test('a build is quiet about a global in a template, and warns of a name that no template in sight has', () => {
  const stderrFor = (name) => {
    const files = { 'index.php': '<script>function load() {}</script>', 'hooks/post-hooks.js': hooksOn(name) };
    return sitehooks(['build', folderWith(files), '--in-place', '--strict']).stderr;
  };
  expect(stderrFor('load')).toBe('');
  expect(stderrFor('checkOut')).toMatch(/"checkOut" .*only a function on window can be hooked/);
});
