// gtag.js sends nothing for an object that is pushed to the data layer, so a page with no container needs `mode: 'gtag'`.
import type { Tag } from '../rewrite/html/outline.js';
import type { Page } from './pages.js';
import type { ScriptText } from './reading.js';
import type { Settings } from './seam.js';
import type { Survey } from './survey.js';
import { firstOf } from './words.js';

const GOOGLE_TAG = /\/gtag\/js\b|\bgtag\s*\(\s*['"`]config\b/;
const CONTAINER = /\bgtm\.(start|js)\b|\bGTM-[A-Z\d]{4,}/;
const GTAG_MODE = /\bmode['"]?\s*:\s*['"`]gtag\b/;
const COMMENT_LINE = /^\s*\/\/.*/gm;

const codeOf = ({ read }: ScriptText): string => read().replace(COMMENT_LINE, '');

/** A script's URL, a consent tool's `data-src`, and the include's settings. */
const attributesOf = ({ name, attributes }: Tag): string[] => (name === 'script' ? Object.values(attributes) : []);

const textOf = ({ outline, inline }: Page): string =>
  [...outline.tags.flatMap(attributesOf), ...inline.map(codeOf)].join('\n');

const letsEventsThrough = (text: string): boolean => CONTAINER.test(text) || GTAG_MODE.test(text);

/** Gives what follows the subject of a sentence about a use of the GTM add-on, if the pages show that it is in vain. */
export function aboutGtagOnly({ pages, scripts, texts }: Survey, { configure }: Settings): string | undefined {
  if (!scripts.some(({ scan }) => scan.addonUses.some(({ addon }) => addon === 'gtm'))) return;
  const labels = [...pages].flatMap(([{ label }, page]) => {
    const text = textOf(page);
    return GOOGLE_TAG.test(text) && !letsEventsThrough(text) ? label : [];
  });
  if (!labels.length || letsEventsThrough(JSON.stringify(configure ?? {}))) return;
  // Any file may load a container or set the mode, on whichever page.
  if (texts.some((each) => typeof each.at === 'string' && letsEventsThrough(codeOf(each)))) return;
  return `sends nothing from ${firstOf(labels, 'page')}, where there is gtag.js and no GTM container. Add hooks.configure({ gtm: { mode: 'gtag' } }) to your init hooks`;
}
