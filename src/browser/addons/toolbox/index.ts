import { adder, fireNamed, listen } from '../kit/hooks.js';
import { AROUND, addLayer, addOfKind, errorActions, FILTER } from '../kit/layers.js';
import type { Addon, Hook } from '../kit/types.js';
import { aroundLayer, asAround } from './around.js';
import { lendHooks } from './borrowed.js';
import { controlApi, isListed } from './control.js';
import { eventApi } from './events.js';
import { explain } from './explain.js';
import { asFilter, runFilters } from './filters.js';
import { inRunOrder, rowOf } from './list.js';

export const toolbox: Addon = (hooks) => {
  if (hooks.addFilter) return;
  const { core } = hooks;
  const deprecate = lendHooks(hooks);
  addLayer(core, AROUND, 'around', aroundLayer(core));
  addLayer(core, FILTER, 'filter', (next, channel, filters, self, args) =>
    runFilters(core, filters, channel, self, next(args), args),
  );

  listen(core, (event, hook: Hook, error) => {
    if (!event) return;
    const name = `hooks:${event}`;
    if (event === 'added') hook.missed = hook.channel.callCount;
    if (event === 'error') hook.lastError = error;
    // A row reads a stack, which is slow. A listener does not hear of itself, or its failing would never end.
    if (core.named.get(name)?.byId.size && hook.channel.name !== name && isListed(hook))
      fireNamed(core, name, { ...rowOf(hook), error });
  });

  Object.assign(hooks, eventApi(core), controlApi(core), {
    addFilter: adder(core, addOfKind(hooks, 'filter', asFilter)),
    addAround: adder(core, addOfKind(hooks, 'around', asAround)),
    addErrorAction: adder(core, errorActions(hooks)),
    deprecate,
    list: (target: unknown) => (target ? [core.channelOf(target)] : [...core.hooked]).flatMap(inRunOrder).map(rowOf),
    explain: (target: unknown) => explain(core, target),
  });
};
