// `sitehooks test` runs this in every frame, and sets the variable ahead of this text.
import { ELEMENTS_KEY, PROBE_KEY, type Probe, type ProbeSetup } from '../../shared/probe.js';
import { elementTools } from '../probe/elements.js';
import { startProbe } from '../probe/index.js';
import { guardLastRequests } from '../probe/last-requests.js';
import { attempt, stringify } from '../probe/natives.js';
import { Notebook } from '../probe/notebook.js';

declare const sitehooksProbe: ProbeSetup;

const notebook = new Notebook();
addEventListener('pagehide', () => notebook.leave(), true);
guardLastRequests(notebook);
Object.defineProperty(window, Symbol.for(ELEMENTS_KEY), { value: elementTools });

// Somebody else's frame, such as a video or a payment form, is no part of the site.
if (attempt(() => top?.origin === origin)) {
  const probe = startProbe(sitehooksProbe, notebook);
  // The answer goes as text, since the driver's own copying trusts built-ins that a site may have changed.
  const ask = async (method: keyof Probe, args: unknown[]): Promise<string> =>
    stringify(await Reflect.apply(probe[method], probe, args));
  Object.defineProperty(window, Symbol.for(PROBE_KEY), { value: { ...probe, ask } });
}
