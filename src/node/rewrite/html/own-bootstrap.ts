// The little that changes in a page which has the include or the snippet.
import { forAttribute } from '../escape.js';
import { insertAt, type Splice } from '../splice.js';
import { type Outline, setAttribute, type Tag } from './outline.js';
import type { Payload, ScriptFile } from './payload.js';
import { isBootstrapTag, isBuiltTag, isRemote } from './scripts.js';

/** The attribute in which a bootstrap is told what the build knows. */
export const KNOWLEDGE = 'data-built';

const fileNameOf = (url: string): string | undefined =>
  url
    .replace(/[?#].*/, '')
    .split('/')
    .pop();

export const loadsFile = (url: string | undefined, file: ScriptFile): boolean =>
  url !== undefined && fileNameOf(url) === fileNameOf(file.url);

function tell(bootstrap: Tag, knowledge: string | undefined): Splice {
  const text = knowledge ? ` ${KNOWLEDGE}="${forAttribute(knowledge)}"` : '';
  const earlier = bootstrap.attributeSpans[KNOWLEDGE];
  // We wrote the space ahead of it too.
  return earlier ? { start: earlier.start - 1, end: earlier.end, text } : insertAt(bootstrap.content.start - 1, text);
}

/** A pasted URL cannot follow its file's content. One with another query, as in the include, is versioned already. */
function version(tag: Tag, attribute: string, file: ScriptFile | undefined): Splice[] {
  const url = tag.attributes[attribute] ?? '';
  const path = url.replace(/\?v=\w+$/, '');
  const isOurs = file && loadsFile(path, file) && !/[?#]/.test(path) && !isRemote(path);
  return isOurs ? setAttribute(tag, attribute, `${path}?v=${file.version}`) : [];
}

const OWN_ADDONS = /(?<=(?:^|\/)sitehooks\/)(addons|auto)\.js(\?v=\w+)?$/;

/** Turns a tag from the file with every add-on to the one with those that the site uses, or back. */
function chooseAddons(tag: Tag, file: string | undefined): Splice[] {
  const { src = '', integrity } = tag.attributes;
  const [, name] = OWN_ADDONS.exec(src) ?? [];
  const isTurned = name && file && !file.startsWith(name);
  return !integrity && file && (isTurned || name === 'auto')
    ? setAttribute(tag, 'src', src.replace(OWN_ADDONS, file))
    : [];
}

export function updateOwnBootstrap(
  { tags }: Outline,
  { knowledge, ownAddons, preHooks, postHooks }: Payload,
): Splice[] {
  const bootstrap = tags.find(isBootstrapTag);
  if (!bootstrap) return [];
  return [
    tell(bootstrap, knowledge),
    ...version(bootstrap, 'data-post-hooks', postHooks),
    ...tags
      .filter((tag) => !isBuiltTag(tag))
      .flatMap((tag) => [...version(tag, 'src', preHooks), ...chooseAddons(tag, ownAddons)]),
  ];
}
