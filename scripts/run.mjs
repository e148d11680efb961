// node scripts/run.mjs [--with <folder>]… <path> [arguments]
// Installs what the root and each folder lack, then runs <path>.ts. Plain JavaScript, since it runs before anything is installed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';

/** @param {string} file */
const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));

/**
 * @param {string} folder
 * @returns {boolean}
 */
function isInstalled(folder) {
  const { dependencies, devDependencies } = readJson(`${folder}/package.json`);
  const lockFile = `${folder}/package-lock.json`;
  const locked = existsSync(lockFile) ? readJson(lockFile).packages : {};
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const manifest = `${folder}/node_modules/${name}/package.json`;
    const wanted = locked[`node_modules/${name}`]?.version;
    return existsSync(manifest) && (!wanted || readJson(manifest).version === wanted);
  });
}

/**
 * @param {string} folder
 * @returns {Promise<boolean>} whether it succeeded
 */
async function install(folder) {
  console.error(`Installing the packages of ${folder}/package.json…`);
  // Onto stderr, so that `npm pack --json` stays JSON.
  const npm = spawn('npm ci --include=dev --ignore-scripts --no-dry-run --prefer-offline', {
    cwd: folder,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  const [status] = await once(npm, 'exit');
  return status === 0;
}

const folders = ['.'];
while (process.argv[2] === '--with') folders.push(...process.argv.splice(2, 2).slice(1));
const outcomes = await Promise.all(folders.filter((folder) => !isInstalled(folder)).map(install));
if (outcomes.includes(false)) process.exit(1);

const [path] = process.argv.splice(2, 1);
const { register } = await import('tsx/esm/api');
register();
await import(`../${path}.ts`);
