// A call may reach a helper in a way that the source does not show, as through a framework. Only its name tells of that.
import type { AnyNode } from 'acorn';
import { firstOf } from '../../engine/words.js';
import { type Closure, only, type Value } from './values.js';

export class HelpersByName {
  private readonly closures = new Map<string, Map<AnyNode, Closure>>();
  private readonly doubtful = new Map<string, Set<string>>();

  add(closure: Closure): void {
    const name = closure.name?.split('.').at(-1) ?? '';
    this.closures.set(name, (this.closures.get(name) ?? new Map()).set(closure.node, closure));
  }

  named(name: string): Value {
    return [...(this.closures.get(name)?.values() ?? [])].flatMap(only);
  }

  /** For a call that may as well be of another function, as `request.send` is. */
  doubt(name: string, place: string): void {
    this.doubtful.set(name, (this.doubtful.get(name) ?? new Set()).add(place));
  }

  warnings(): string[] {
    return [...this.doubtful]
      .filter(([name]) => this.closures.has(name))
      .map(
        ([name, places]) =>
          `The call of ${name} at ${firstOf([...places].sort(), 'place')} cannot be followed. If it is your own ${name}, its event is known only if a journey sends it.`,
      );
  }
}
