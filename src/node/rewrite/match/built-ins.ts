// What we know of the browser's own names, without a browser to ask.
import globals from 'globals';
import { nearestOf } from '../nearest.js';
import { GLOBAL_OBJECTS } from '../scan/scopes.js';

const NAMES = new Set([...Object.keys(globals.browser), ...Object.keys(globals.builtin)]);

export const isBrowsersName = (name: string): boolean => NAMES.has(name);

const EVENT_TARGET = 'addEventListener removeEventListener dispatchEvent';

/** Each entry has the ways to write an object, and its methods. These lists are whole, so a near miss is a slip. */
const ALL_METHODS: [objects: string, methods: string][] = [
  ['history History.prototype', 'back forward go pushState replaceState'],
  ['location', 'assign reload replace toString'],
  ['localStorage sessionStorage Storage.prototype', 'clear getItem key removeItem setItem'],
  ['navigator.clipboard Clipboard.prototype', `read readText write writeText ${EVENT_TARGET}`],
  ['EventTarget.prototype', EVENT_TARGET],
  ['JSON', 'isRawJSON parse rawJSON stringify'],
  [
    'XMLHttpRequest.prototype',
    `abort getAllResponseHeaders getResponseHeader open overrideMimeType send setRequestHeader ${EVENT_TARGET}`,
  ],
  [
    'console',
    `assert clear count countReset debug dir dirxml error group groupCollapsed groupEnd info log profile profileEnd table
    time timeEnd timeLog timeStamp trace warn`,
  ],
];

/** These objects have many more. */
const SOME_METHODS: [objects: string, methods: string][] = [
  ['navigator Navigator.prototype', 'sendBeacon vibrate'],
  [
    'document Document.prototype',
    `createElement execCommand getElementById querySelector querySelectorAll write ${EVENT_TARGET}`,
  ],
  ['Element.prototype', 'append remove requestFullscreen scrollIntoView setAttribute'],
  ['HTMLElement.prototype', 'blur click focus'],
  ['HTMLFormElement.prototype', 'requestSubmit reset submit'],
  ['HTMLMediaElement.prototype', 'load pause play'],
  ['HTMLDialogElement.prototype', 'close show showModal'],
  ['WebSocket.prototype', 'close send'],
  ['customElements', 'define'],
  ['performance', 'mark measure now'],
];

const byObject = (entries: [string, string][]): Map<string, string[]> =>
  new Map(entries.flatMap(([objects, methods]) => objects.split(' ').map((object) => [object, methods.split(/\s+/)])));

const WHOLE = byObject(ALL_METHODS);
export const KNOWN_METHODS = new Map([...WHOLE, ...byObject(SOME_METHODS)]);

/** JavaScript's own objects are the same here as in a page. */
function isLanguageMethod(keys: string[]): boolean {
  if (!Object.hasOwn(globals.builtin, keys[0] ?? '')) return false;
  const owner = keys.slice(0, -1).reduce<unknown>((object, key) => Object(object)[key], globalThis);
  return typeof Object.getOwnPropertyDescriptor(Object(owner), keys.at(-1) ?? '')?.value === 'function';
}

export interface BuiltInGuess {
  readonly isKnown: boolean;
  readonly isSlip: boolean;
  readonly suggestion: string | undefined;
}

/** For a path that starts with one of the browser's names. */
export function guessBuiltIn(name: string): BuiltInGuess {
  const keys = name.split('.');
  if (keys.length > 1 && GLOBAL_OBJECTS.includes(keys[0] ?? '')) keys.shift();
  const [object, method = ''] = [keys.slice(0, -1).join('.'), keys.at(-1)];
  const methods = KNOWN_METHODS.get(object) ?? [];
  const isKnown = object ? methods.includes(method) || isLanguageMethod(keys) : isBrowsersName(method);
  const nearest = isKnown ? undefined : nearestOf(method, methods);
  return { isKnown, isSlip: !!nearest && WHOLE.has(object), suggestion: nearest && `${object}.${nearest}` };
}
