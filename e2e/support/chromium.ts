// For scripts outside the test runner. Those in bench/ cannot import Playwright themselves, since it is installed here.
import { type Browser, chromium } from '@playwright/test';
import { chromiumOptions } from '../../scripts/programs.js';

export function launchChromium(...flags: string[]): Promise<Browser> {
  return chromium.launch(chromiumOptions(...flags));
}
