// Finds the data layer, and pushes to it.
import { page } from '../../core/values.js';

export interface DataLayer {
  /** The array as it is now. It is made if there is none. */
  entries(): unknown[];
  push(entry: unknown): void;
  /** Call this from a pushed function: that it runs is proof of a container. */
  noteReader(): void;
  isContainerLoaded(): boolean;
  /** The ids of the containers that have loaded, such as `GTM-ABC`. */
  containerIds(): string[];
}

export function findDataLayer(nameOf: () => string): DataLayer {
  /** What we have pushed and no container has read. It follows if the site replaces the array with its own. */
  let unread: unknown[] = [];
  let known: unknown[] | undefined;
  let readByContainer: unknown[] | undefined;

  const containerIds = (): string[] => Object.keys(page.google_tag_manager ?? {}).filter((id) => id.includes('-'));

  // A container replaces `push`, but so do hooks and monitors, so that alone says nothing.
  const isRead = (layer: unknown[]): boolean =>
    layer === readByContainer || (!!page.google_tag_manager && layer.push !== Array.prototype.push);

  function entries(): unknown[] {
    const name = nameOf();
    if (!Array.isArray(page[name])) page[name] = [];
    const layer = page[name] as unknown[];
    if (known && isRead(known)) unread = [];
    const stranded = layer === known ? [] : unread.filter((entry) => !layer.includes(entry));
    known = layer;
    for (const entry of stranded) layer.push(entry);
    return layer;
  }

  return {
    entries,
    containerIds,
    push(entry) {
      const layer = entries();
      if (!isRead(layer)) unread.push(entry);
      layer.push(entry);
    },
    noteReader() {
      readByContainer = known;
    },
    isContainerLoaded: () => isRead(entries()),
  };
}
