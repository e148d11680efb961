// Turbo and its kind run a script again. Its hooks then get the same ids, and so replace those of its last run.
import { page, remember } from './values.js';

/** By a script's URL or text: what its ids start with, and how many hooks its run has added to each target. */
const runs = new Map<string, { label: string | number; counts: Map<string, number> }>();
const seenScripts = new WeakSet<object>();

export const defaultId = (name: string, serial: number): string => {
  const script = page.document?.currentScript as HTMLScriptElement | null | undefined;
  if (!script) return `#${serial}`;
  // A newer version of a file replaces the older one too.
  const url = script.src.replace(/\?[tv]=\w+$/, '');
  const { label, counts } = remember(runs, url || script.text, () => ({
    label: url || runs.size,
    counts: new Map(),
  }));
  // While the page is parsed, an inline script that comes twice is two scripts.
  if (!seenScripts.has(script) && (url || document.readyState !== 'loading')) counts.clear();
  seenScripts.add(script);
  // Counted for each target, so that a hook which only one run adds does not shift the others' ids.
  const count = counts.get(name) ?? 0;
  counts.set(name, count + 1);
  return `${label}#${name}#${count}`;
};
