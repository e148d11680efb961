// Finds the browser that is installed.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { UserError } from '../../engine/errors.js';

const COMMANDS = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser', 'chrome', 'microsoft-edge'];
const APPLICATIONS = ['Google Chrome', 'Chromium', 'Microsoft Edge'];
const ON_WINDOWS = ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'];

export const HOW_TO_GET_ONE =
  'Install Chrome, Chromium or Edge (on Debian: apt-get install chromium), or set CHROME_PATH to the program.';

const within = (folders: (string | undefined)[], names: string[]): string[] =>
  names.flatMap((name) => folders.flatMap((folder) => (folder ? join(folder, name) : [])));

export const onPath = (names: string[]): string[] => within((process.env.PATH ?? '').split(delimiter), names);

/** `more` are further programs that will do, after the usual ones. */
export function findBrowser(...more: string[]): string {
  const { CHROME_PATH, PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': oldProgramFiles } = process.env;
  if (CHROME_PATH && !existsSync(CHROME_PATH))
    throw new UserError(`CHROME_PATH is ${CHROME_PATH}, which does not exist. ${HOW_TO_GET_ONE}`);
  const usual = [
    ...onPath(COMMANDS),
    ...APPLICATIONS.map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
    ...within([PROGRAMFILES, oldProgramFiles, LOCALAPPDATA], ON_WINDOWS),
    ...more,
  ];
  const found = CHROME_PATH || usual.find((path) => existsSync(path));
  if (!found) throw new UserError(`No browser was found. ${HOW_TO_GET_ONE}`);
  return found;
}
