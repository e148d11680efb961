import { start } from '../kit/addons.js';
import { errorActions } from '../kit/error-actions.js';
import { adderOf } from '../kit/hooks.js';
import { notes } from '../kit/notes.js';
import type { Addon } from '../kit/types.js';
import { aroundHooks } from './around.js';
import { controlApi } from './control.js';
import { createEvents } from './events.js';
import { diagnoser } from './explain.js';
import { filters } from './filters.js';
import { inRunOrder, keepLedger } from './ledger.js';
import { lendHooks } from './lending.js';
import { requireChannel } from './targets.js';
import type { ToolboxApi } from './types.js';

export const toolbox: Addon<ToolboxApi, 'toolbox'> = {
  name: 'toolbox',
  create(core, hooks) {
    core.extend(aroundHooks(core));
    start(errorActions, core, hooks);
    start(notes, core, hooks);
    const lending = lendHooks(core);
    const ledger = keepLedger(core);
    core.extend(filters(core, ledger));
    const events = createEvents(core);
    const diagnose = diagnoser(core, ledger, lending);

    const api: ToolboxApi = {
      ...events.api,
      ...controlApi(core, events.asyncRuns),
      addFilter: adderOf(core, 'filter'),
      addAround: adderOf(core, 'around'),
      addErrorAction: adderOf(core, 'error'),
      deprecate: lending.deprecate,
      list(...given) {
        const channels = given.length ? [requireChannel(core, 'list', given[0])] : [...core.state.watched];
        return channels.flatMap(inRunOrder).map(ledger.rowOf);
      },
      diagnose(target) {
        const channel = requireChannel(core, 'diagnose', target);
        return channel && diagnose(channel);
      },
      explain(target) {
        const channel = requireChannel(core, 'explain', target);
        if (!channel) return '';
        const diagnosis = diagnose(channel);
        return [diagnosis, ...diagnosis.hooks].map(({ message }) => message).join('\n');
      },
    };
    return { api, service: { diagnose, inRunOrder, rowOf: ledger.rowOf, applyFilters: api.applyFilters } };
  },
};
