// Tells who pushed each entry of the data layer: the site, our adapter, or a hook by itself.
// It reads the array and patches nothing, since the adapter and the site both look at `push`.
import { type Dictionary, isFunction, isObject, page } from '../core/values.js';
import { isArguments } from './copy.js';
import { attempt } from './natives.js';

/** A replay without us has no settings to say which array is the site's, so every replay goes by its name. */
const LAYER_NAME = /layer$|datalayer/i;

/** An entry as the adapter's message would be, whether it is an object or a call of `gtag`. */
export function asMessage(entry: unknown): Dictionary {
  if (!isArguments(entry)) return isObject(entry) && !Array.isArray(entry) ? entry : { entry };
  const [command, second, third] = entry;
  if (command === 'event') return { ...third, event: second };
  return command === 'set' && isObject(second) ? second : { command, id: second, ...third };
}

export class DataLayers {
  private names = ['dataLayer'];
  private readonly read = new WeakMap<unknown[], number>();
  private readonly known = new WeakSet<object>();
  private readonly sentKeys = new Set<string>();
  private readonly ofSite: unknown[] = [];
  /** Read from the arrays, and not yet given to anybody. */
  private unsorted: unknown[] = [];

  takeNew(): unknown[] {
    return [...this.unsorted.splice(0), ...this.names.flatMap((name) => this.newIn(name))];
  }

  /** All that has been pushed until now is the site's. */
  leaveToSite(): void {
    this.ofSite.push(...this.takeNew());
  }

  /** The adapter has just pushed this message. In `gtag` mode, state also goes as an update to each tag. */
  leaveOut(message: Dictionary): void {
    for (const key of Object.keys(message)) this.sentKeys.add(key);
    this.findNames();
    const fresh = this.takeNew();
    const isUpdate = (entry: unknown): boolean => !message.event && isArguments(entry) && !!entry[2]?.update;
    const others = fresh.filter((entry) => !isUpdate(entry));
    const own = others.map((entry) => asMessage(entry).event).lastIndexOf(message.event);
    this.unsorted = others.filter((_, index) => index !== own);
  }

  takeSites(): unknown[] {
    this.findNames();
    this.leaveToSite();
    return this.ofSite.splice(0);
  }

  private findNames(): void {
    this.names = [...new Set([...this.names, ...Object.keys(page).filter((name) => LAYER_NAME.test(name))])];
  }

  /**
   * The adapter pushes these around an event, some at moments that a container chooses: functions, an empty `ecommerce`,
   * and between two functions an object that gives the event's fields their earlier values.
   */
  private isBookkeeping(entries: unknown[], index: number): boolean {
    const entry = entries[index];
    if (isFunction(entry) || !isObject(entry)) return isFunction(entry);
    const keys = Object.keys(entry);
    if (keys.join() === 'ecommerce' && !entry.ecommerce) return true;
    const isBetweenFunctions = isFunction(entries[index - 1]) && isFunction(entries[index + 1]);
    return isBetweenFunctions && keys.every((key) => key !== 'event' && this.sentKeys.has(key));
  }

  private newIn(name: string): unknown[] {
    const layer = attempt(() => page[name]);
    if (!Array.isArray(layer) || layer.length === this.read.get(layer)) return [];
    const fresh = layer.slice(this.read.get(layer) ?? 0);
    const isCarriedOver = !this.read.has(layer);
    this.read.set(layer, layer.length);
    // A site may replace the array with one that starts with the same entries.
    const unseen = fresh.filter(
      (entry, index) => !(isCarriedOver && this.known.has(entry)) && !this.isBookkeeping(fresh, index),
    );
    for (const entry of unseen.filter(isObject)) this.known.add(entry);
    return unseen;
  }
}
