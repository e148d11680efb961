// The probe: what `sitehooks test` runs in each page, ahead of every script. No visitor gets it.
import type { Position, Probe, ProbeSetup } from '../../shared/probe.js';
import type { Core } from '../core/seam.js';
import { hasBootstrap, onBootstrap } from './bootstrap.js';
import { setClock } from './clock.js';
import { copyOf } from './copy.js';
import { DataLayers } from './data-layer.js';
import type { Notebook } from './notebook.js';
import { seedRandom } from './random.js';
import { watchStillness } from './stillness.js';
import { holdTimers } from './timers.js';
import { muteHooks, watchTracking } from './tracking.js';
import { look } from './view.js';

const FIRST_PLACE = /[^\s(]+:\d+(?=:\d+\)?$)/m;

function noteFailedScripts(notebook: Notebook): void {
  const onError = (event: Event): void => {
    if (event.target instanceof HTMLScriptElement) notebook.add({ type: 'script', address: event.target.src });
    if (!(event instanceof ErrorEvent)) return;
    // Only the stack has the name of a file that was inlined.
    const [address = `${event.filename}:${event.lineno}`] = FIRST_PLACE.exec(event.error?.stack) ?? [];
    notebook.add({ type: 'script', address, error: event.message });
  };
  addEventListener('error', onError, true);
}

export function startProbe(setup: ProbeSetup, notebook: Notebook): Probe {
  let core: Core | undefined;
  let skippedMs = 0;
  let isPageNoted = window !== top;
  const clock = setClock(setup);
  const timers = holdTimers(clock);
  const stillness = watchStillness(timers);
  const layers = new DataLayers();
  const restartRandom = seedRandom(setup, () => (core?.state.current?.hook?.kind ?? 'around') !== 'around');

  function noteTheRest(): void {
    for (const entry of layers.takeSites()) notebook.add({ type: 'push', entry: copyOf(entry) });
    if (isPageNoted || document.readyState === 'loading' || document.contentType !== 'text/html') return;
    isPageNoted = true;
    const bootstrap = core ? 'present' : hasBootstrap() ? 'too-old' : 'missing';
    notebook.add({ type: 'page', address: location.href, bootstrap });
  }

  onBootstrap((found) => {
    core = found;
    if (setup.isMuted) muteHooks(core);
    // Also when muted, since the site's own code may send messages, and those are not its own pushes.
    watchTracking(core, notebook, layers);
  });
  noteFailedScripts(notebook);
  addEventListener('pagehide', noteTheRest, true);

  function resume(position: Position): void {
    notebook.step = position.step;
    restartRandom(`${position.step} ${location.pathname}`);
    timers.beginStep();
    stillness.beginStep();
    // A new page must not find the date earlier than the last page left it.
    clock.skip(Math.max(0, position.skippedMs - skippedMs));
    skippedMs = Math.max(skippedMs, position.skippedMs);
  }

  return {
    resume,
    look,
    async pass(ms) {
      skippedMs += ms;
      if ((await timers.pass(ms)) || !ms) await stillness.wait();
      return {
        nextTimerMs: timers.untilNext(),
        isLoading: document.readyState !== 'complete' || stillness.isWorking(),
      };
    },
    takeNotes() {
      noteTheRest();
      return notebook.take();
    },
  };
}
