// Starts the browser that is installed. None is ever downloaded.
import { type Browser, chromium } from 'playwright-core';
import { VENDOR_HOSTS } from '../../shared/collectors.js';
import { UserError } from '../engine/errors.js';
import { findBrowser, HOW_TO_GET_ONE, onPath } from '../hosts/proxy/find-browser.js';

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

export async function launchBrowser({ insecure }: { insecure?: boolean | undefined } = {}): Promise<Browser> {
  const executablePath = findBrowser(
    ...onPath(['chromium-headless-shell', 'chrome-headless-shell']),
    chromium.executablePath(),
  );
  try {
    // Chrome's sandbox does not start as root, or in most containers.
    const args = [`--host-resolver-rules=${UNRESOLVED}`, '--disable-smooth-scrolling', FEATURES_OFF];
    if (insecure) args.push('--ignore-certificate-errors');
    return await chromium.launch({ executablePath, chromiumSandbox: false, args });
  } catch (error) {
    const [cause] = (error as Error).message.split('\n');
    throw new UserError(`${executablePath} did not start (${cause}). ${HOW_TO_GET_ONE}`);
  }
}
