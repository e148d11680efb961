// The steps that act on an element.
import { existsSync } from 'node:fs';
import { join, win32 } from 'node:path';
import type { Frame, Locator } from 'playwright-core';
import type { ChangeStep, ClickStep, Selectors, WaitForElementStep } from '../../../shared/journey.js';
import { type Aim, ELEMENTS_KEY, type ElementTools, type Point } from '../../../shared/probe.js';
import { findElement, listSelectors, matchesOf } from './selectors.js';
import type { Visit } from './visit.js';
import { StepError, seconds } from './waiting.js';

type Tools = ElementTools<unknown>;

const BUTTONS = { primary: 'left', auxiliary: 'middle', secondary: 'right' } as const;

/** After this many tries, a click goes to whatever covers its element, as it does in the Recorder. */
const TRIES_WHILE_COVERED = 20;
/** Longer text is put in at once, as if it were pasted. */
const MAX_TYPED = 100;

function use<Name extends keyof Tools>(
  element: Locator,
  name: Name,
  given?: Parameters<Tools[Name]>[1],
): Promise<ReturnType<Tools[Name]>> {
  const inPage = (node: unknown, [key, tool, argument]: [string, string, unknown]): ReturnType<Tools[Name]> =>
    Reflect.get(globalThis, Symbol.for(key))[tool](node, argument);
  return element.evaluate(inPage, [ELEMENTS_KEY, name, given] as [string, string, unknown]);
}

const lackOf = (visit: Visit, selectors: Selectors, state = 'not found'): string =>
  `Timeout: the element was ${state} for ${seconds(visit.timeoutMs)}: ${listSelectors(selectors)}. If the page has changed, record the journey again.`;

const waitForOne = (visit: Visit, frame: Frame, selectors: Selectors): Promise<Locator> =>
  visit.until(
    () => findElement(frame, selectors),
    () => lackOf(visit, selectors),
  );

/** A recording has no hovering, though a menu or a row's button may show only then. */
async function hoverAround(element: Locator): Promise<void> {
  const around = element.locator('xpath=ancestor::*').filter({ visible: true }).last();
  if (await around.count()) await around.hover({ force: true }).catch(() => {});
}

/** Waits until a visitor could reach the element. */
function reach(visit: Visit, frame: Frame, selectors: Selectors, wanted: Point | null): Promise<[Locator, Aim]> {
  let aim: Aim | undefined;
  let coveredCount = 0;
  async function tryOnce(): Promise<[Locator, Aim] | undefined> {
    const element = await findElement(frame, selectors);
    aim = element && (await use(element, 'aim', wanted));
    if (!element || !aim) return;
    if (typeof aim === 'object' || (aim === 'covered' && ++coveredCount > TRIES_WHILE_COVERED)) return [element, aim];
    if (aim !== 'disabled') await hoverAround(element);
  }
  return visit.until(tryOnce, () => lackOf(visit, selectors, aim as string | undefined));
}

export async function click(visit: Visit, frame: Frame, step: ClickStep): Promise<void> {
  const { offsetX: x, offsetY: y, duration = 0 } = step;
  const [element, aim] = await reach(
    visit,
    frame,
    step.selectors,
    x === undefined || y === undefined ? null : { x, y },
  );
  const where = { force: true, ...(typeof aim === 'object' && { position: aim }) };
  const how = { ...where, button: BUTTONS[step.button ?? 'primary'], noWaitAfter: true };
  if (step.type === 'hover') return element.hover(where);
  if (step.type === 'doubleClick') return element.dblclick(how);
  if (step.deviceType === 'touch' && (await frame.evaluate('navigator.maxTouchPoints'))) return element.tap(where);
  if (!duration) return element.click(how);
  // The page's timers must run while the button is down, or no press would be a long one.
  await element.hover(where);
  await frame.page().mouse.down(how);
  await visit.settle(duration);
  await frame.page().mouse.up(how);
}

/** The Recorder notes the whole value at each change, so only what is new is typed. */
async function typeInto(visit: Visit, element: Locator, present: string, value: string): Promise<void> {
  const isContinued = value.startsWith(present);
  const rest = isContinued ? value.slice(present.length) : value;
  if (rest.length > MAX_TYPED || /[\n\t]/.test(rest)) return element.fill(value);
  const { keyboard } = element.page();
  if (!isContinued) await element.fill('');
  else await use(element, 'focusAtEnd');
  for (const letter of rest) await visit.answered(keyboard.type(letter));
}

export async function change(visit: Visit, frame: Frame, step: ChangeStep, folder: string): Promise<void> {
  const value = step.valueFromEnv ? (process.env[step.valueFromEnv] as string) : step.value;
  const element = await waitForOne(visit, frame, step.selectors);
  const { kind } = await use(element, 'readField');
  if (kind === 'set') return use(element, 'setField', value);
  if (kind === 'file') {
    const file = join(folder, win32.basename(value));
    if (value && !existsSync(file)) throw new StepError(`This step chooses a file. Put it at ${file}.`);
    return element.setInputFiles(value ? file : []);
  }
  if (kind === 'select') {
    const option = element.locator('option');
    const hasOption = async (): Promise<boolean> =>
      (await option.evaluateAll((all) => all.map((each) => each.value))).includes(value);
    await visit.until(hasOption, () => `Timeout: the list has no option with the value "${value}".`);
    return void (await element.selectOption({ value }, { force: true }));
  }
  const isReady = async (): Promise<boolean> => (await element.isVisible()) && element.isEnabled();
  await visit.until(isReady, () => lackOf(visit, step.selectors, 'hidden or disabled'));
  await typeInto(visit, element, (await use(element, 'readField')).value, value);
}

export async function scroll(visit: Visit, frame: Frame, selectors: Selectors | undefined, to: Point): Promise<void> {
  if (selectors) await use(await waitForOne(visit, frame, selectors), 'scroll', to);
  else await visit.answered(frame.evaluate(`scroll({ left: ${to.x}, top: ${to.y}, behavior: 'instant' })`));
}

export async function waitForElement(visit: Visit, frame: Frame, step: WaitForElementStep): Promise<void> {
  const { selectors, count: wanted = 1, operator = '>=', visible = true, properties, attributes } = step;
  let count = 0;
  async function holds(): Promise<boolean> {
    const { value: [locator, found] = [undefined, 0] } = await matchesOf(frame, selectors).next();
    count = found;
    if (!{ '>=': count >= wanted, '==': count === wanted, '<=': count <= wanted }[operator]) return false;
    const elements: Locator[] = locator && (properties || attributes) ? await locator.all() : [];
    return (await Promise.all(elements.map((each) => use(each, 'has', { properties, attributes })))).every(Boolean);
  }
  await visit.until(
    async () => (await holds()) === visible,
    () =>
      `Timeout: what the step waits for did not come in ${seconds(visit.timeoutMs)}. Matches of ${listSelectors(selectors)}: ${count}.`,
  );
}
