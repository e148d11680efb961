// Finds the data layer and the scripts that read it, and pushes to it.
import { page } from '../../core/values.js';
import type { GtmSettings } from './types.js';

/** What Google's scripts say of themselves, by their ids. */
type Readers = Record<string, { dataLayer?: { name?: string } } | undefined>;

/** The length to which a reader prunes the data layer. */
const PRUNED_LENGTH = 300;

let settings: GtmSettings = {};
/** What we have pushed and nothing has read. It follows if the site replaces the array with its own. */
let unread: unknown[] = [];
let known: unknown[] | undefined;
let provenRead: unknown[] | undefined;

/** The layer's name is read from these at each use, since the site may set it at any time. */
export function followSettings(live: GtmSettings): void {
  settings = live;
}

const layerName = (): string => settings.gtm?.layer ?? 'dataLayer';

/** Such as `GTM-ABC` and `G-ABC`. A widget may bring a container that reads a layer of its own. */
export const readerIds = (): string[] =>
  Object.entries((page.google_tag_manager ?? {}) as Readers)
    .filter(([id, reader]) => id.includes('-') && (reader?.dataLayer?.name ?? layerName()) === layerName())
    .map(([id]) => id);

export const containerIds = (): string[] => readerIds().filter((id) => id.startsWith('GTM-'));

export const hasOnlyGtag = (): boolean => readerIds().length > 0 && !containerIds().length;

// A reader replaces `push`, but so do hooks and monitors, so that alone says nothing.
export const isRead = (layer: unknown[]): boolean =>
  layer === provenRead || (!!page.google_tag_manager && layer.push !== Array.prototype.push);

/** Call this from a pushed function: that it runs is proof of a reader. */
export function noteReader(): void {
  provenRead = known;
}

/** The array as it is now. It is made if there is none. */
export function dataLayer(): unknown[] {
  const name = layerName();
  if (!Array.isArray(page[name])) page[name] = [];
  const layer = page[name] as unknown[];
  if (known && isRead(known)) unread = [];
  const stranded = layer === known ? [] : unread.filter((entry) => !layer.includes(entry));
  known = layer;
  for (const entry of stranded) layer.push(entry);
  return layer;
}

/** Whether a reader may have dropped its oldest entries. */
export const isPruned = (): boolean => dataLayer().length >= PRUNED_LENGTH;

export function push(entry: unknown): void {
  const layer = dataLayer();
  if (!isRead(layer)) unread.push(entry);
  layer.push(entry);
}
