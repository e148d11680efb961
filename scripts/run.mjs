// Installs missing packages, then runs <path>.ts. Plain JavaScript, since it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** @param {string} file */
const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

/** @returns {boolean} */
function isInstalled() {
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = existsSync('package-lock.json') ? readJson('package-lock.json').packages : {};
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    const wanted = locked[`node_modules/${name}`]?.version;
    return existsSync(manifest) && (!wanted || readJson(manifest).version === wanted);
  });
}

if (!isInstalled()) {
  console.error('Installing packages…');
  // Onto stderr, so that `npm pack --json` stays JSON.
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-dry-run', {
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(1);
}

const [path] = process.argv.splice(2, 1);
const { register } = await import('tsx/esm/api');
register();
await import(`../${path}.ts`);
