import { installPrograms, PROGRAMS, type ProgramName } from './programs.js';
import { runOrExit } from './shell.js';

const missing = installPrograms(Object.keys(PROGRAMS) as ProgramName[]);
if (missing.length && (process.env.CI || missing.includes('Chromium'))) {
  console.error(`Could not find or install ${missing.join(', ')}. Put it on PATH (for Chromium, CHROME_PATH will do).`);
  process.exit(1);
}

runOrExit('npx biome ci --error-on-warnings');
for (const project of ['src/shared', 'src/browser', 'src/node', '.']) runOrExit(`npx tsc --project ${project}`);
runOrExit('npm run --silent build');
runOrExit('npx vitest run');
runOrExit('npx playwright test');

for (const name of missing) console.log(`Skipped the ${name} tests: ${name} is not installed.`);
