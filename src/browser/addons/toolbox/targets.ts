import { isEventName } from '../../../shared/names.js';
import { insist } from '../../core/report.js';
import type { Channel, Core } from '../../core/seam.js';

/** Gives the target's channel. Where it is no target, this reports what `method` was given. */
export function requireChannel(core: Core, method: string, target: unknown): Channel | undefined {
  const channel = core.channelOf(target);
  insist(!!channel, `hooks.${method}`, 'a name or a function', target);
  return channel;
}

export const isEvent = ({ name }: Channel): boolean => name === '*' || isEventName(name);
