// Each framework on Vite that renders its own pages, from its dev server to production.
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect, freePort, test } from './support/dev.js';
import { node } from './support/installed.js';
import { filesIn, serve } from './support/serve.js';
import { ourCommand } from './support/stacks.js';
import { commandIn, FRAMEWORKS, frameworkProject } from './support/vite-frameworks.js';
import { wholeWay } from './support/whole-way.js';

for (const [name, framework] of Object.entries(FRAMEWORKS))
  test(`${name}, the whole way`, { tag: '@stacks' }, async ({ page, start }) => {
    const project = frameworkProject(framework);
    const command = commandIn(framework);
    ourCommand(project, 'init');

    async function production() {
      const said = stripVTControlCharacters(node(project, command, ...framework.build));
      expect(said.match(/^.*[✓✗?] addTodo.*$/gm)).toEqual([expect.stringContaining('✓ addTodo')]);
      if (/\.m?js$/.test(framework.output))
        return start([framework.output], { cwd: project, env: { HOST: '127.0.0.1', PORT: await freePort() } });
      const { url, close } = await serve(filesIn(join(project, framework.output)));
      return { url, stop: close };
    }

    const dev = async () => start([command, ...framework.dev(await freePort())], { cwd: project });
    await wholeWay(page, { project, dev, production });
  });
