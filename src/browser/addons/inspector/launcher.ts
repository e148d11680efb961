// All of the inspector that a page carries before it is opened.
import { listen } from '../kit/hooks.js';
import { report } from '../kit/page.js';
import { serialise } from '../kit/serialise.js';
import type { Addon, Core } from '../kit/types.js';

export type EarlyCall = [time: number, openBits: number, name: string, result: unknown, args: unknown[]];

/** Copies of the calls made while the inspector's file is on its way. */
export type CoreWithBacklog = Core & { backlog?: EarlyCall[] };

export const BACKLOG_HOOK = 'debug';
const MAX_BACKLOG = 200;

/** `load` runs the inspector's file, which replaces `hooks.inspect` with the real thing. */
export const launcher =
  (load: () => Promise<unknown>): Addon =>
  (hooks) => {
    const core: CoreWithBacklog = hooks.core;
    const recordIfAsked = (): void => {
      if (!core.settings.debug || core.backlog) return;
      const backlog: unknown[] = [];
      core.backlog = backlog as EarlyCall[];
      hooks.addAction(
        '*',
        (...call: unknown[]) =>
          backlog[MAX_BACKLOG] ??
          backlog.push([performance.now(), core.openBits, ...call.map((each) => serialise(each))]),
        { id: BACKLOG_HOOK },
      );
      load().catch(report);
    };
    hooks.inspect ??= () => load().then(() => hooks.inspect());
    listen(core, recordIfAsked);
    recordIfAsked();
  };
