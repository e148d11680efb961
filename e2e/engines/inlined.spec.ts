// A hook file that the build inlines means what it means as a file.
import { expect } from '@playwright/test';
import iconv from 'iconv-lite';
import { page } from '../support/built-cases.js';
import { expectOutput, test } from '../support/cases.js';
import { PROBE } from '../support/pages.js';
import { buildSite, folderWith, readFiles } from '../support/scratch.js';
import { filesIn } from '../support/serve.js';

const AWKWARD = `#!/usr/bin/env é </script>
\u00a0\u00a0'use strict'
\u3000log((function () { return this })(), (() => { return\u20281 })(), (() => { return/*\u2029*/1 })());
function 𝒳é() {} log(𝒳é.name, /[é</script>]/g.source, /^😀$/u.test('😀'), 0</script>/.test(''), '\0'.charCodeAt(0));
<!-- <script>
log('<!--<script>\\é', \`</script>\${'é'}\`, String.raw\`\\n\${'é'}\`, String(() => 1)) // </script> é`;

const CASES = {
  'white space, names, patterns and markup': {
    bytes: Buffer.from(AWKWARD),
    logs: ['undefined undefined undefined', '𝒳é [é</script>] true false 0', '<!--<script>é </script>é \\né () => 1'],
  },
  'windows-1252': { bytes: iconv.encode(`\u00a0log('€', /é/.source)`, 'cp1252'), logs: ['€ é'] },
  'UTF-16 with a lone surrogate': {
    bytes: Buffer.from(`\ufeff\u00a0log(escape('\ud800é'))`, 'utf16le'),
    logs: ['%uFFFD%E9'],
  },
  'UTF-8 with a wrong byte': {
    bytes: Buffer.concat([Buffer.from(`\ufefflog(escape('é`), Buffer.of(0xff), Buffer.from(`'))`)]),
    logs: ['%E9%uFFFD'],
  },
  'a tagged template': {
    bytes: Buffer.from('log(String.raw`é</script>`)'),
    logs: ['é</script>'],
    staysAFile: /tagged template/,
  },
  "a function's source": {
    bytes: Buffer.from(`const f = () => 'é'; log(f.toString())`),
    logs: [`() => 'é'`],
    staysAFile: /source of a function/,
  },
};

for (const [title, { bytes, logs, staysAFile }] of Object.entries(CASES))
  test(title, async ({ visit }) => {
    // Our tags come ahead of the site's, so the probe is a hook file too.
    const site = folderWith({
      'index.html': page('', ''),
      'probe.js': '',
      'hooks/init-hooks.js': PROBE,
      'hooks/pre-hooks.js': bytes,
    });
    for (const flags of [[], ['--defer']]) {
      const { out, stderr } = buildSite(site, ...flags);
      await expectOutput(await visit(filesIn(out)), logs);
      const isDeferred = flags.length > 0;
      expect(readFiles(out)['index.html'].includes('pre-hooks.js?v=')).toBe(!isDeferred || !!staysAFile);
      if (isDeferred && staysAFile) expect(stderr).toMatch(staysAFile);
      else expect(stderr).not.toContain('not inlined');
    }
  });

test('init-hooks.js is a file too where it must be, and keeps its phase', async ({ visit }) => {
  const code = `${PROBE} log(hooks.phase, document.currentScript.src.includes('init-hooks.js'))`;
  const { out, stderr } = buildSite(
    folderWith({ 'index.html': page(''), 'probe.js': '', 'hooks/init-hooks.js': code }),
  );
  await expectOutput(await visit(filesIn(out)), ['init true']);
  expect(stderr).toMatch(/init-hooks\.js is not inlined, since it reads document\.currentScript/);
});
