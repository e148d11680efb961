// A model of a GTM container. Google's data-layer-helper does the merging, and this adds tags that take time.
import { inline, tags } from './pages.js';

/**
 * `startContainer()` reads the layer. Each event has one tag, which adds the model as it sees it to `models`.
 * The tag of an event named `slow…` has a setup tag, so it waits for `finishSetup()`.
 * Callbacks come after the tags, at `answer()`. `idle()` does all that is left.
 */
export const CONTAINER = `${tags('data-layer-helper')}${inline(`
  window.models = []; window.setups = []; window.answers = [];
  window.finishSetup = () => setups.shift()?.();
  window.answer = () => answers.shift()?.();
  window.idle = () => { while (setups.length || answers.length) { finishSetup(); answer(); } };
  window.plain = (value) => JSON.parse(JSON.stringify(value));
  window.startContainer = (name = 'dataLayer', id = 'GTM-ONE') => {
    if (!Array.isArray(window[name])) window[name] = [];
    const layer = window[name];
    window.google_tag_manager = { ...window.google_tag_manager, [id]: {} };
    window.helper = new DataLayerHelper(layer, (model, message) => {
      if (layer.length > 300) layer.shift();
      if (message[0] === 'set') Object.assign(model, message[1], { 0: undefined, 1: undefined });
      if (!message.event) return;
      const runTag = () => { models.push(plain({ ...model, event: message.event })); answers.push(() => message.eventCallback?.(id)); };
      if (message.event.startsWith('slow')) setups.push(runTag); else runTag();
    }, true);
  };`)}`;
