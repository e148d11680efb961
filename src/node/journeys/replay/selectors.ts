// Finds elements by the Recorder's five kinds of selector.
import type { Frame, Locator } from 'playwright-core';
import type { Selectors } from '../../../shared/journey.js';

type Role = Parameters<Frame['getByRole']>[0];
type Scope = Frame | Locator;

/** The Recorder gives a role only where the name alone is not enough. */
const USUAL_ROLES: Role[] = ['button', 'link', 'heading', 'menuitem', 'option', 'tab'];

const ARIA = /^(?<name>.*?)(\[role=["'](?<role>\w+)["']\])?$/s;

function byAria(scope: Scope, selector: string): Locator {
  const { name: spaced = '', role } = ARIA.exec(selector)?.groups ?? {};
  const name = spaced.trim();
  const exact = { exact: true };
  if (role) return scope.getByRole((role === 'image' ? 'img' : role) as Role, name ? { name, ...exact } : {});
  return [
    ...USUAL_ROLES.map((each) => scope.getByRole(each, { name, ...exact })),
    scope.getByLabel(name, exact),
    scope.getByPlaceholder(name, exact),
    scope.getByAltText(name, exact),
    scope.getByTitle(name, exact),
  ].reduce((all, one) => all.or(one));
}

function byOne(scope: Scope, selector: string): Locator {
  const [, kind, rest = selector] = /^(aria|text|xpath|pierce)\/(.*)/s.exec(selector) ?? [];
  if (kind === 'aria') return byAria(scope, rest);
  if (kind === 'text') return scope.getByText(rest);
  return scope.locator(`${kind === 'xpath' ? 'xpath' : 'css'}=${rest}`);
}

/** Each alternative with the number of its matches, as they are asked for. One that is not valid matches nothing. */
export async function* matchesOf(frame: Frame, selectors: Selectors): AsyncGenerator<[Locator, number]> {
  for (const chain of selectors) {
    const locator = [chain].flat().reduce(byOne, frame) as Locator;
    const count = await locator.count().catch(() => 0);
    if (count) yield [locator, count];
  }
}

/**
 * The first alternative that means one visible element wins. Next comes one that means one hidden element,
 * such as a button that shows on hovering, and only then the first of several.
 */
export async function findElement(frame: Frame, selectors: Selectors): Promise<Locator | undefined> {
  let hidden: Locator | undefined;
  let firstOfSeveral: Locator | undefined;
  for await (const [locator, count] of matchesOf(frame, selectors)) {
    const shown = locator.filter({ visible: true });
    const shownCount = await shown.count();
    if (shownCount === 1) return shown;
    if (count === 1) hidden ??= locator;
    else firstOfSeveral ??= (shownCount ? shown : locator).first();
  }
  return hidden ?? firstOfSeveral;
}

export const listSelectors = (selectors: Selectors): string =>
  selectors.map((chain) => [chain].flat().join(' ')).join(', ');
