import { copiedHookText } from '../../../shared/hook-text.js';
import type { HookType } from '../../core/types.js';

/** As GA4 takes a name. It may come out empty. */
export const snakeCase = (text: string): string =>
  text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/[\W_]+/g, '_')
    .replace(/^([^a-z]|(ga|google|firebase)_)+|_+$/g, '')
    .slice(0, 40);

/** `Controller.prototype.addItem` becomes `add_item`, and the listener `init.click@#save` becomes `save_click`. */
export function eventNameFor(name: string): string {
  const [path = '', subject = ''] = name.replace(/~\d+$/, '').split(/\b@(.*)/);
  const last = path.split(/[.#]/).pop() ?? '';
  return snakeCase(subject ? `${subject} ${last.replace(/^on(?=[A-Z])/, '')}` : last) || 'site_event';
}

export const snippetFor = (kind: string, name: string, type: HookType): string =>
  copiedHookText({ name, kind, type, event: eventNameFor(name), values: [] });

export const fileFor = (type: HookType): string => `${type === 'any' ? 'pre' : type}-hooks.js`;
