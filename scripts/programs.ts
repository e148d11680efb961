// The programs that tests need and npm does not bring.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { attempt, attemptTool } from './shell.js';

const fromE2e = createRequire(new URL('../e2e/', import.meta.url));
const which: { sync(name: string, options: { nothrow: true }): string | null } = fromE2e('which');
const playwrightsChromium = (): string => fromE2e('@playwright/test').chromium.executablePath();

const onPath = (...names: string[]): string | undefined =>
  names.map((name) => which.sync(name, { nothrow: true })).find(Boolean) ?? undefined;

const WORDPRESS = '/usr/share/wordpress';

interface Program {
  find(): string | undefined;
  debianPackages: string;
}

export const PROGRAMS = {
  Chromium: {
    find: () =>
      process.env.CHROME_PATH ??
      onPath('chromium', 'chromium-browser', 'google-chrome', 'chrome') ??
      [playwrightsChromium()].find(existsSync),
    debianPackages: 'chromium',
  },
  HeadlessShell: {
    find: () => process.env.CHROME_PATH ?? onPath('chromium-headless-shell'),
    debianPackages: 'chromium-headless-shell',
  },
  Jekyll: { find: () => onPath('jekyll'), debianPackages: 'jekyll jekyll-theme-minima ruby-tomlrb' },
  PHP: { find: () => onPath('php'), debianPackages: 'php-cli' },
  MariaDB: {
    find: () => onPath('mariadbd', '/usr/sbin/mariadbd'),
    // The server's program alone, with no system service.
    debianPackages: 'mariadb-server-core',
  },
  WordPress: {
    find: () => (existsSync(`${WORDPRESS}/wp-content/themes/twentytwentyone`) ? WORDPRESS : undefined),
    debianPackages:
      '--no-install-recommends wordpress wordpress-theme-twentytwentyone wordpress-theme-twentytwentythree',
  },
  Hugo: { find: () => onPath('hugo'), debianPackages: 'hugo' },
  Sphinx: { find: () => onPath('sphinx-build'), debianPackages: 'python3-sphinx' },
  MkDocs: { find: () => onPath('mkdocs'), debianPackages: 'mkdocs-material' },
  Firefox: { find: () => process.env.FIREFOX_PATH ?? onPath('firefox-esr', 'firefox'), debianPackages: 'firefox-esr' },
  WebKit: {
    find: () => onPath('xvfb-run') && onPath('WebKitWebDriver'),
    debianPackages: 'webkit2gtk-driver xvfb xauth',
  },
} satisfies Record<string, Program>;

export type ProgramName = keyof typeof PROGRAMS;

export const BROWSERS: ProgramName[] = ['Chromium', 'Firefox', 'WebKit'];
export const STACK_PROGRAMS: ProgramName[] = ['Jekyll', 'PHP', 'MariaDB', 'WordPress', 'Hugo', 'Sphinx', 'MkDocs'];

/** Installs those that are missing, where it can. Gives those that are still missing. */
export function installPrograms(names: ProgramName[]): ProgramName[] {
  const missing = (): ProgramName[] => names.filter((name) => !PROGRAMS[name].find());
  if (missing().length && process.getuid?.() === 0 && onPath('apt-get')) {
    attempt('apt-get update -qq');
    for (const name of missing())
      attempt(`DEBIAN_FRONTEND=noninteractive apt-get install -y -qq ${PROGRAMS[name].debianPackages}`);
  }
  if (missing().includes('Chromium')) attemptTool('playwright', 'install', 'chromium');
  return missing();
}

/** Keeps Chromium from calling home while it tests pages on loopback. */
export const CHROMIUM_ARGS = ['--disable-background-networking', '--disable-component-update', '--disable-quic'];

export const chromiumOptions = (...flags: string[]): { executablePath: string | undefined; args: string[] } => ({
  executablePath: PROGRAMS.Chromium.find(),
  args: [...CHROMIUM_ARGS, ...flags],
});
