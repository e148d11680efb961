// Starts the browser that is installed. None is ever downloaded.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { VENDOR_HOSTS } from '../../shared/collectors.js';
import { UserError } from '../engine/errors.js';

const COMMANDS = ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser', 'chrome', 'microsoft-edge'];
const APPLICATIONS = ['Google Chrome', 'Chromium', 'Microsoft Edge'];
const ON_WINDOWS = ['Google/Chrome/Application/chrome.exe', 'Microsoft/Edge/Application/msedge.exe'];

const HOW_TO_GET_ONE =
  'Install Chrome, Chromium or Edge (on Debian: apt-get install chromium), or set CHROME_PATH to the program.';

function findBrowser(): string {
  const { CHROME_PATH, PATH = '', PROGRAMFILES, LOCALAPPDATA, 'PROGRAMFILES(X86)': oldProgramFiles } = process.env;
  if (CHROME_PATH && !existsSync(CHROME_PATH))
    throw new UserError(`CHROME_PATH is ${CHROME_PATH}, which does not exist. ${HOW_TO_GET_ONE}`);
  const within = (folders: (string | undefined)[], names: string[]): string[] =>
    names.flatMap((name) => folders.flatMap((folder) => (folder ? join(folder, name) : [])));
  const usual = [
    ...within(PATH.split(delimiter), COMMANDS),
    ...APPLICATIONS.map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
    ...within([PROGRAMFILES, oldProgramFiles, LOCALAPPDATA], ON_WINDOWS),
    ...within(PATH.split(delimiter), ['chromium-headless-shell', 'chrome-headless-shell']),
    chromium.executablePath(),
  ];
  const found = CHROME_PATH || usual.find((path) => existsSync(path));
  if (!found) throw new UserError(`No browser was found. ${HOW_TO_GET_ONE}`);
  return found;
}

/** Behind the check of each request, for those that it cannot see, such as a redirect or a worker's. */
const UNRESOLVED = VENDOR_HOSTS.flatMap((host) => [`MAP ${host} ~NOTFOUND`, `MAP *.${host} ~NOTFOUND`]).join(',');

/** Chrome reads only the last such flag, so this one repeats what the driver's own switches off. */
export const FEATURES_OFF = `--disable-features=${[
  // Each new window would draw the address bar's menus ahead of need, at more cost than a whole replay.
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'WebUIOmniboxFullPopup', 'PreloadTopChromeWebUI'],
  'SpareRendererForSitePerProcess',
  // These call home.
  ...['AimEnabled', 'LensOverlay', 'MediaRouter', 'NetworkTimeServiceQuerying', 'OptimizationHints'],
  ...['PreconnectToSearch', 'Translate', 'msForceBrowserSignIn'],
  // These get in the driver's way.
  ...['AvoidCorsURLLoaderRestartOnRedirect', 'AvoidUnnecessaryBeforeUnloadCheckSync', 'DestroyProfileOnBrowserClose'],
  ...['HttpsFirstBalancedModeAutoEnable', 'HttpsUpgrades', 'PaintHolding', 'ThirdPartyStoragePartitioning'],
].join()}`;

export async function launchBrowser(): Promise<Browser> {
  const executablePath = findBrowser();
  try {
    // Chrome's sandbox does not start as root, or in most containers.
    const args = [`--host-resolver-rules=${UNRESOLVED}`, '--disable-smooth-scrolling', FEATURES_OFF];
    return await chromium.launch({ executablePath, chromiumSandbox: false, args });
  } catch (error) {
    const [cause] = (error as Error).message.split('\n');
    throw new UserError(`${executablePath} did not start (${cause}). ${HOW_TO_GET_ONE}`);
  }
}
