import { installPrograms, type ProgramName } from './programs.js';
import { runOrExit } from './shell.js';

/** Installs the programs and builds, then runs the projects with the command line's files and flags. */
export async function runPlaywright(projects: string[], programs: ProgramName[]): Promise<void> {
  // The shell only saves time, so no test is skipped for want of it.
  const missing = installPrograms([...programs, 'HeadlessShell']).filter((name) => programs.includes(name));
  if (missing.length && (process.env.CI || missing.includes('Chromium'))) {
    console.error(
      `Could not find or install ${missing.join(', ')}. Put it on PATH (for Chromium, CHROME_PATH will do).`,
    );
    process.exit(1);
  }
  await import('./build.js');

  // Playwright forces colour on what it starts. With NO_COLOR too, Node warns on stderr, which many tests read.
  delete process.env.NO_COLOR;
  const given = process.argv.slice(2);
  const namesProject = given.some((arg) => arg.startsWith('--project'));
  const flags = namesProject ? [] : projects.map((name) => `--project=${name}`);
  runOrExit('playwright', 'test', '--config=e2e', ...given, ...flags);
  for (const name of missing) console.log(`Skipped the ${name} tests: ${name} is not installed.`);
}
