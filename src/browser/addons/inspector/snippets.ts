import type { HookType } from '../../core/types.js';

export type SnippetKind = 'hook' | 'GTM' | 'New Relic';

const quote = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'").replaceAll('<', '\\x3c')}'`;

/** As GA4 takes a name. It may come out empty. */
export const snakeCase = (text: string): string =>
  text
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/\W+/g, '_')
    .replace(/^([^a-z]|(ga|google|firebase)_)+|_+$/g, '')
    .slice(0, 40);

/** `Controller.prototype.addItem` becomes `add_item`, and the listener `init.click@#save` becomes `save_click`. */
export function eventNameFor(name: string): string {
  const [path = '', subject = ''] = name.replace(/~\d+$/, '').split(/\b@(.*)/);
  const last = path.split(/[.#]/).pop() ?? '';
  return snakeCase(subject ? `${subject} ${last.replace(/^on(?=[A-Z])/, '')}` : last) || 'site_event';
}

export function snippetFor(kind: SnippetKind, name: string, type: HookType): string {
  if (kind === 'GTM') return `hooks.gtm.track(${quote(name)}, '${eventNameFor(name)}', { type: '${type}' });\n`;
  // New Relic's default verbosity drops anything below `warn`.
  if (kind === 'New Relic') return `hooks.newrelic.log(${quote(name)}, { level: 'warn', type: '${type}' });\n`;
  return `hooks.addAction(${quote(name)}, (functionName, result, args) => {\n  console.log(functionName, result, args);\n}, 0, '${type}');\n`;
}

export const fileFor = (type: HookType): string => `${type === 'any' ? 'pre' : type}-hooks.js`;
