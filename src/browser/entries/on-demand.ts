// Ends an addons.js that has only what its site uses. The console's tools are fetched when they are first called.
import { CONSOLE_TOOLS } from '../../shared/addon-lists.js';
import { inspectorBesideThisScript, launcherWith } from '../addons/inspector/launcher.js';
import { currentHooks } from '../addons/install-part.js';
import { start } from '../addons/kit/addons.js';
import { notes } from '../addons/kit/notes.js';
import { reportOnce } from '../addons/kit/say-once.js';
import { type EarlyUse, harmlessResult, putStandIns, snapshotOf } from '../addons/kit/stand-ins.js';

const loadInspector = inspectorBesideThisScript();

/** The console would show only a pending promise, so the answer is printed too. */
async function answerLate({ args, callReal }: EarlyUse): Promise<unknown> {
  await loadInspector();
  const answer = callReal(...args);
  console.info(answer);
  return answer;
}

function answer(use: EarlyUse): unknown {
  if (CONSOLE_TOOLS.includes(use.path)) return answerLate(use);
  reportOnce(`hooks.${use.path} needs the ${use.addon} add-on, which this site left out. Name it in "addons".`);
  return harmlessResult(use);
}

const hooks = currentHooks();
if (hooks) {
  start(notes, hooks.core, hooks);
  Object.assign(hooks, start(launcherWith(snapshotOf, loadInspector), hooks.core, hooks));
  putStandIns(hooks, answer);
}
