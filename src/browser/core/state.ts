import type { CoreState } from './seam.js';

export const state: CoreState = {
  openBits: 7,
  settings: {},
  named: new Map(),
  hooked: new Set(),
  prepare(channel, hooks) {
    channel.actions = hooks
      .sort((a, b) => a.priority - b.priority || a.serial - b.serial)
      .filter((hook) => !hook.hookKind);
  },
  notify() {},
};
