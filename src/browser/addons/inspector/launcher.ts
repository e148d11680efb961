// All of the inspector that a page carries before it is opened.
import { report } from '../../core/report.js';
import type { Call, Core } from '../../core/seam.js';
import { page } from '../../core/values.js';
import { serviceOf } from '../kit/addons.js';
import { ORDER } from '../kit/order.js';
import { serialise } from '../kit/serialise.js';
import { settingsOf } from '../kit/settings.js';
import type { Addon } from '../kit/types.js';
import type { EarlyCall, InspectorApi } from './types.js';

const MAX_BACKLOG = 200;

/** Gives a function that runs inspector.js. Call this while the script that lies beside that file is running. */
export function inspectorBesideThisScript(): () => Promise<unknown> {
  const ownUrl = (page.document?.currentScript as HTMLScriptElement | null | undefined)?.src ?? '';
  // `import()` takes this script's nonce, and Trusted Types does not govern it. The query is our version.
  return async () => import(new URL(`inspector.js${new URL(ownUrl).search}`, ownUrl).href);
}

type Load = () => Promise<unknown>;
/** Keeps a call's value as it is now, until the inspector comes. */
type Copier = (value: unknown, core: Core) => unknown;

/** For a file that does without the serialiser. `load` runs the inspector's file. */
export const launcherWith = (copier: Copier, load: Load): Addon<InspectorApi, 'launcher'> => ({
  name: 'launcher',
  create(core) {
    const backlog: EarlyCall[] = [];
    let isKeeping = false;

    const copy = (value: unknown): unknown => copier(value, core);

    function keep({ channel, hooks, args }: Call, result: unknown): void {
      if (!isKeeping || backlog.length >= MAX_BACKLOG) return;
      const when = { time: performance.now(), phases: core.state.openPhases };
      // Copying may call hooked functions.
      isKeeping = false;
      backlog.push({ ...when, name: channel.name, hooks, args: args.map(copy), result: copy(result) });
      isKeeping = true;
    }

    function keepIfAsked(): void {
      if (!core.state.settings.debug || isKeeping || serviceOf(core, 'inspector')) return;
      isKeeping = true;
      core.replan();
      load().catch((error) => report('The inspector did not load. Publish inspector.js beside the add-ons:', error));
    }

    core.extend({
      order: ORDER.inspector,
      onChange: keepIfAsked,
      onEvent: keep,
      wrapCall(inner) {
        if (!isKeeping) return;
        return (call, args) => {
          const result = inner(call, args);
          keep(call, result);
          return result;
        };
      },
    });
    keepIfAsked();

    async function inspect(): Promise<void> {
      if (!serviceOf(core, 'inspector')) await load();
      serviceOf(core, 'inspector')?.open();
    }

    function takeBacklog(): EarlyCall[] {
      isKeeping = false;
      return backlog.splice(0);
    }

    return { api: { inspect }, service: { takeBacklog } };
  },
});

export const launcher = (load: Load): Addon<InspectorApi, 'launcher'> =>
  launcherWith((value, core) => serialise(value, { redaction: settingsOf(core) }), load);
