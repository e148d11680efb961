// Inlined where the add-ons are deferred, to serve the code that runs before they arrive.
import { REPLAYED_MEMBERS } from '../../shared/addon-lists.js';
import { answerInTime } from '../addons/gtm/answer.js';
import { start } from '../addons/kit/addons.js';
import { notes } from '../addons/kit/notes.js';
import { reportOnce } from '../addons/kit/say-once.js';
import { type EarlyUse, harmlessResult, isSendMethod, putStandIns, snapshotOf } from '../addons/kit/stand-ins.js';
import { tracker } from '../addons/vendor-kit/one-liners.js';
import { report } from '../core/report.js';
import type { BareHooks } from '../core/seam.js';
import { type Callable, type Dictionary, page } from '../core/values.js';

const hooks = page.hooks as unknown as BareHooks & { gtm: Record<'fire' | 'track', unknown>; inspect?: Callable };
const { core } = hooks;
let waiting: { addon: string; run(): void }[] = [];

function whenThere(addon: string, run: () => void): void {
  if (core.addons.has(addon)) run();
  else if (document.readyState !== 'complete') waiting.push({ addon, run });
  else reportOnce(`The ${addon} add-on did not load, so what needs it is dropped. Check its URL, and "addons".`);
}

function runWaiting(): void {
  const all = waiting;
  waiting = [];
  for (const { addon, run } of all) whenThere(addon, run);
}

function holdMessage({ addon, args, callReal }: EarlyUse, onDone?: () => void): void {
  const copies = args.map(snapshotOf);
  whenThere(addon, () => Promise.resolve(callReal(...copies)).then(onDone));
}

function hold(use: EarlyUse): unknown {
  const { addon, path, args, callReal } = use;
  const [message] = args as [Dictionary?];
  if (path === 'gtm.fire' && message?.event)
    return answerInTime(message, (fields, onDone) => holdMessage({ ...use, args: [fields] }, onDone));
  if (isSendMethod(path)) holdMessage(use);
  else {
    report(`hooks.${path} was used before its add-on had loaded. Move it to post-hooks.js, or switch "defer" off.`);
    if (REPLAYED_MEMBERS.includes(path.split('.')[0] as string)) whenThere(addon, () => callReal(...args));
  }
  return harmlessResult(use);
}

start(notes, core, hooks);
putStandIns(hooks, hold);
if (!core.addons.has('gtm')) {
  const fire = hooks.gtm.fire as Callable;
  hooks.gtm.track = tracker(core, 'hooks.gtm.track', (event, fields) => fire({ ...(fields as object), event }));
}
hooks.inspect ??= () => new Promise((resolve) => whenThere('launcher', () => resolve(hooks.inspect?.())));

for (const type of ['load', 'readystatechange']) document.addEventListener(type, runWaiting, true);
// The build's tags leave the document once they have run. The add-ons that it inlined come just before this one.
for (const tag of Array.from(document.querySelectorAll('[data-sitehooks=build]'))) tag.remove();
