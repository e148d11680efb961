import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { globSync } from 'tinyglobby';
import { expect, test } from 'vitest';

const ADDON = /^(addon-kit\/|core\/(seam|types)|\w+\/types)/;
const MAY_IMPORT = {
  core: /^$/,
  'addon-kit': /^core\/(seam|types)/,
  toolbox: ADDON,
  plugins: ADDON,
  adapters: ADDON,
  inspector: ADDON,
  rewrite: /^package (?!node:(fs|child_process|http))/,
  cli: /^(rewrite\/|package )/,
  bundlers: /^(rewrite\/|package )/,
};

test.each(Object.entries(MAY_IMPORT))('src/%s imports only what the architecture allows', (folder, allowed) => {
  const files = globSync(`${folder}/**/*.ts`, { cwd: 'src', ignore: ['**/*.test.ts'] });
  const strays = files.flatMap((file) =>
    Array.from(readFileSync(`src/${file}`, 'utf8').matchAll(/^(?:import|}).* from '(.+)';$/gm), ([, from]) =>
      from.startsWith('.') ? posix.join(file, '..', from) : `package ${from}`,
    )
      .filter((path) => !path.startsWith(`${folder}/`) && !allowed.test(path))
      .map((path) => `${file} imports ${path}`),
  );
  expect([files.length > 0, strays]).toEqual([true, []]);
});
