// Makes the inspector's copies of the page's values. A secret has no key where it is a plain argument, so this also
// knows one by its parameter's name, and by what stands in the page's secret fields.
import type { ParameterName } from '../../../shared/dev-protocol.js';
import type { Core } from '../../core/seam.js';
import { type Dictionary, isObject } from '../../core/values.js';
import { isSecret } from '../kit/redaction.js';
import { watchSecrets } from '../kit/secret-fields.js';
import { serialise, USUAL_LIMITS } from '../kit/serialise.js';
import { settingsOf } from '../kit/settings.js';
import { isPromise, isWrappedEvent, summaryOfEvent } from './events.js';

const LIMITS = { ...USUAL_LIMITS, size: 1500 };
const HIDDEN = '[redacted]';
/** A shorter text is in too many others, so only a value that is just that text is hidden. */
const MIN_PART = 4;
const FORGERY_TOKEN = /[cx]srf|nonce|token/i;

/** The ways in which a text may stand in a URL or in JSON. */
export const spellingsOf = (text: string): string[] => [
  text,
  JSON.stringify(text).slice(1, -1),
  String(new URLSearchParams({ '': text })).slice(1),
  String(new URLSearchParams({ '': text }))
    .slice(1)
    .replaceAll('+', '%20'),
  text.replaceAll(' ', '%20'),
];

export class Copier {
  /** These stay in memory, and are only compared. */
  private readonly secrets = new Map<Element, string[]>();
  private readonly variableFor = watchSecrets();

  constructor(private readonly core: Core) {
    for (const type of ['pointerdown', 'keydown', 'input', 'change', 'submit'])
      addEventListener(type, this.noteSecrets, true);
  }

  isSecretName(name: string): boolean {
    return isSecret(name, '', [], settingsOf(this.core));
  }

  isSecretField(field: HTMLInputElement): boolean {
    const names = [field.name ?? '', field.id];
    if (field.type === 'hidden' && names.some((name) => FORGERY_TOKEN.test(name))) return true;
    const holdsText = !['checkbox', 'radio'].includes(field.type);
    return !!this.variableFor(field) || (holdsText && names.some((name) => this.isSecretName(name)));
  }

  copy(value: unknown): unknown {
    const keeps = (each: unknown): boolean => isPromise(each) || isWrappedEvent(each);
    return this.finish(serialise(value, { redaction: settingsOf(this.core), limits: LIMITS, keeps }));
  }

  copyArguments(given: unknown[], parameters: ParameterName[] = []): unknown {
    const isHidden = (index: number): boolean =>
      parameters.some(([name, path]) => path.length === 1 && path[0] === index && this.isSecretName(name));
    const copy = this.copy(given);
    return Array.isArray(copy) ? copy.map((each, index) => (each != null && isHidden(index) ? HIDDEN : each)) : copy;
  }

  /** Sums up what the serialiser has kept, and hides what was typed into a secret field. */
  private finish(copy: unknown): unknown {
    if (isPromise(copy)) return '[Promise]';
    if (isWrappedEvent(copy)) return summaryOfEvent(copy);
    if (Array.isArray(copy)) return copy.map((each) => this.finish(each));
    if (!isObject(copy)) return this.holdsSecret(copy) ? HIDDEN : copy;
    for (const key of Object.keys(copy)) (copy as Dictionary)[key] = this.finish(copy[key]);
    return copy;
  }

  private holdsSecret(value: unknown): boolean {
    if (!this.secrets.size || (typeof value !== 'string' && typeof value !== 'number')) return false;
    const text = String(value);
    return [...this.secrets.values()]
      .flat()
      .some((secret) => (secret.length < MIN_PART ? text === secret : text.includes(secret)));
  }

  /** A password, or any field of a form that is sent, may have been filled in with no event. */
  private noteSecrets = (event: Event): void => {
    const [target] = event.composedPath();
    const used = target instanceof HTMLFormElement ? Array.from(target.querySelectorAll('input')) : [target];
    for (const field of [...used, ...Array.from(document.querySelectorAll('input[type=password]'))]) {
      if (field instanceof HTMLInputElement && field.value.trim() && this.isSecretField(field))
        this.secrets.set(field, spellingsOf(field.value.trim()));
    }
  };
}
