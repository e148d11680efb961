// A model of a GTM container. Google's data-layer-helper does the merging, and this adds tags that take time.
import { inline, tags } from './pages.js';

/**
 * `startContainer()` reads the layer. Each event has one tag, which adds the model as it sees it to `models`,
 * and the version 1 store, which has each key as it was last pushed, to `oldStores`.
 * The tag of an event named `slow…` has a setup tag, so it waits for `finishSetup()`.
 * Callbacks come after the tags, at `answer()`. `idle()` does all that is left.
 * `startGtag()` adds a reader that has its own model and no tags, as a container's Google tag does.
 */
export const CONTAINER = `${tags('data-layer-helper')}${inline(`
  window.models = []; window.oldStores = []; window.setups = []; window.answers = [];
  window.finishSetup = () => setups.shift()?.();
  window.answer = () => answers.shift()?.();
  window.idle = () => { while (setups.length || answers.length) { finishSetup(); answer(); } };
  window.plain = (value) => JSON.parse(JSON.stringify(value));
  const startReader = (name, id, onMessage) => {
    if (!Array.isArray(window[name])) window[name] = [];
    window.google_tag_manager = { ...window.google_tag_manager, [id]: { dataLayer: { name } } };
    return new DataLayerHelper(window[name], (model, message) => onMessage(model, message, () => answers.push(() => message.eventCallback?.(id))), true);
  };
  window.startGtag = (name = 'dataLayer') => { window.gtagHelper = startReader(name, 'G-ONE', (model, message, done) => message.event && done()); };
  window.startContainer = (name = 'dataLayer', id = 'GTM-ONE') => {
    const oldStore = (window.oldStore = {});
    window.helper = startReader(name, id, (model, message, done) => {
      if (window[name].length > 300) window[name].shift();
      if (message[0] === 'set') Object.assign(model, message[1], { 0: undefined, 1: undefined });
      Object.assign(oldStore, message[0] === 'set' ? message[1] : message);
      if (!message.event) return;
      const runTag = () => { models.push(plain({ ...model, event: message.event })); oldStores.push(plain(oldStore)); done(); };
      if (message.event.startsWith('slow')) setups.push(runTag); else runTag();
    });
  };`)}`;
