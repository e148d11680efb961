// What the visitor sees, and what the site has stored.
import type { Json, View } from '../../shared/probe.js';
import { copyOf } from './copy.js';
import { attempt, getItem } from './natives.js';

/** The options of plugins, and the probe's own notes. */
const OUR_KEY = /^sitehooks[:.]/;

function stateOf(field: HTMLInputElement): string[] {
  if (field.type === 'password' || !field.getClientRects().length) return [];
  const isTick = field.type === 'checkbox' || field.type === 'radio';
  const state = isTick ? field.checked && 'ticked' : field.value;
  return state ? [`[${field.name || field.id || field.type}: ${state}]`] : [];
}

/** `innerText` has neither the fields' values nor what is in a shadow root. */
function textsIn(root: ParentNode): string[] {
  const isShown = (child: Element): boolean => child.getClientRects().length > 0 || child === document.body;
  const own =
    root === document ? [document.body ?? document.documentElement] : Array.from(root.children).filter(isShown);
  return [
    // biome-ignore lint/performance/useDomNodeTextContent: only the text that is shown is wanted
    ...own.map((element) => (element as HTMLElement | null)?.innerText ?? ''),
    ...Array.from(root.querySelectorAll<HTMLInputElement>('input, textarea, select'), stateOf).flat(),
    ...Array.from(root.querySelectorAll('*')).flatMap(({ shadowRoot }) => (shadowRoot ? textsIn(shadowRoot) : [])),
  ];
}

function webStorage(): [string, Json][] {
  const areas = (['localStorage', 'sessionStorage'] as const).flatMap((area) =>
    Object.keys(window[area])
      .filter((key) => !OUR_KEY.test(key))
      .map((key): [string, Json] => [`${area} ${key}`, getItem.call(window[area], key)]),
  );
  const cookies = document.cookie.split('; ').filter(Boolean);
  return [
    ...areas,
    ...cookies.map((text): [string, Json] => [`cookie ${text.split('=')[0]}`, text.replace(/.*?=/, '')]),
  ];
}

const resultOf = <Result>(request: IDBRequest<Result>): Promise<Result> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function databases(): Promise<[string, Json][]> {
  const stores: [string, Json][] = [];
  for (const { name = '' } of await indexedDB.databases()) {
    const database = await resultOf(indexedDB.open(name));
    for (const store of database.objectStoreNames) {
      const records = await resultOf(database.transaction(store).objectStore(store).getAll());
      stores.push([`indexedDB ${name} ${store}`, copyOf(records)]);
    }
    database.close();
  }
  return stores;
}

export async function look(withDatabases: boolean): Promise<View> {
  const isTop = window === top;
  const texts = [...(isTop ? [`[address: ${location.href}]`, `[title: ${document.title}]`] : []), ...textsIn(document)];
  const lines = texts.flatMap((text) => text.split('\n')).map((line) => line.replace(/\s+/g, ' ').trim());
  const stored = isTop
    ? [...(attempt(webStorage) ?? []), ...(withDatabases ? await databases().catch(() => []) : [])]
    : [];
  return { lines: lines.filter(Boolean), storage: Object.fromEntries(stored) };
}
