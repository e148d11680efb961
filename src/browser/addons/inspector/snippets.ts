import type { HookType } from '../../core/types.js';

export type SnippetKind = 'hook' | 'GTM' | 'New Relic';

const quote = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'").replaceAll('<', '\\x3c')}'`;

/** `Controller.prototype.addItem` becomes `add_item`, a name that GA4 takes. */
export function eventNameFor(name: string): string {
  const last = name.replace(/~\d+$/, '').split(/[.#]/).pop() ?? '';
  const words = last
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/\W+/g, '_');
  return words.replace(/^([^a-z]|(ga|google|firebase)_)+/, '').slice(0, 40) || 'site_event';
}

export function snippetFor(kind: SnippetKind, name: string, type: HookType): string {
  if (kind === 'GTM') return `hooks.gtm.track(${quote(name)}, '${eventNameFor(name)}', { type: '${type}' });\n`;
  // New Relic's default verbosity drops anything below `warn`.
  if (kind === 'New Relic') return `hooks.newrelic.log(${quote(name)}, { level: 'warn', type: '${type}' });\n`;
  return `hooks.addAction(${quote(name)}, (functionName, result, args) => {\n  console.log(functionName, result, args);\n}, 0, '${type}');\n`;
}

export const fileFor = (type: HookType): string => `${type === 'any' ? 'pre' : type}-hooks.js`;
