// What changes in a page that has the include or the snippet. It keeps its own bootstrap and add-ons.
import { insertAt, type Splice } from '../splice.js';
import { beside, lateTag, placeLate } from './late-tag.js';
import { isHeldUp, type PastedTags, withMoved } from './order.js';
import { declaresCharset, replaceAttributes, setAttribute, type Tag } from './outline.js';
import type { PostHooks, ScriptFile } from './payload.js';
import { isRemote, KNOWLEDGE, loadsFile, PASTED_POST_HOOKS, POST_HOOKS, postHooksUrlOf, urlOf } from './scripts.js';
import {
  HIDDEN_FROM_JQUERY,
  type Injection,
  markup,
  type PageInHand,
  scriptsInForce,
  type TagWriter,
  tagsInForce,
  tagWriter,
} from './tags.js';

const isUrlOf = (url: string | undefined, file: ScriptFile): boolean => loadsFile(url, file) && !isRemote(url ?? '');

/** A pasted URL cannot follow its file's content. One with another query, as in the include, is versioned already. */
function versioned(url: string, file: ScriptFile | undefined): string {
  const path = url.replace(/\?v=\w+$/, '');
  return file && isUrlOf(path, file) && !/[?#]/.test(path) ? `${path}?v=${file.version}` : url;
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

function updateTag(tag: Tag, { payload }: PageInHand): Splice[] {
  const { src = '', type } = tag.attributes;
  const isInSightOfJQuery = !type && /-hooks\.js/i.test(src);
  return [
    ...setAttribute(tag, 'src', versioned(src, payload.preHooks)),
    ...chooseAddons(tag, payload.ownAddons),
    ...(isInSightOfJQuery ? replaceAttributes(tag, HIDDEN_FROM_JQUERY) : []),
  ];
}

/** With URLs that start as the pasted one does, since the page may be served at any depth. */
function asPasted(postHooks: PostHooks, url: string, page: PageInHand): PostHooks {
  const { file, early, late, catchUp } = postHooks;
  function linked<File extends ScriptFile>(part: File): File {
    if (part.path === file.path) return { ...part, url: versioned(url, file) };
    return part.url.startsWith('/') ? part : { ...part, ...beside(url, part, page) };
  }
  return { ...postHooks, early: early && linked(early), late: late && linked(late), catchUp: linked(catchUp) };
}

/** The early part follows the page's add-ons and hook files. Where those may wait for the site's scripts, so does it. */
function earlyTags({ early, targets, catchUp }: PostHooks, pasted: PastedTags, writer: TagWriter): Splice[] {
  const { own, run, isDeferred } = pasted;
  const [lastInRun, last] = [run.at(-1), own.at(-1)] as [Tag, Tag];
  const awaited = [...(isHeldUp(pasted) ? targets.early : []), ...targets.late];
  const attributes = { 'data-targets': JSON.stringify(awaited) };
  const catchUpTag = (): string =>
    isDeferred && catchUp.inline ? writer.inline(catchUp.inline, attributes) : writer.file(catchUp, attributes);
  return [
    insertAt(lastInRun.end, awaited.length ? catchUpTag() : ''),
    insertAt(last.end, early ? writer.file(early, { defer: isDeferred ? '' : undefined }) : ''),
  ];
}

/** The tags with which a page that is not built gets post-hooks.js in time. */
const servesLoader = (tag: Tag): boolean =>
  (tag.name === 'link' ? /(^|\/)post-hooks\.js/ : /(^|\/)sitehooks\/catch-up\.js/).test(urlOf(tag) ?? '');

/** `edits` are the other changes to the page's tags. They are among the splices that this gives. */
export function updateOwnBootstrap(pasted: PastedTags, page: PageInHand, edits: Splice[]): Injection {
  const { text, outline, payload } = page;
  const { bootstrap, ahead, pinnedBy } = pasted;
  const url = postHooksUrlOf(bootstrap);
  const isOurs = url && payload.postHooks && isUrlOf(url, payload.postHooks.file);
  const postHooks = isOurs ? asPasted(payload.postHooks, url, page) : undefined;
  const needless = postHooks ? tagsInForce(outline).filter(servesLoader) : [];
  const kept = (tags: Tag[]): Tag[] => tags.filter((tag) => !needless.includes(tag));
  const [scripts, run, own] = [kept(scriptsInForce(outline)), kept(pasted.run), kept(pasted.own)];

  const movedTo = pinnedBy ? undefined : ahead[0]?.start;
  const staying = movedTo === undefined ? scripts : scripts.filter((tag) => !run.includes(tag));
  const late = postHooks?.late && placeLate(postHooks.late, staying, movedTo ?? bootstrap.end, page);
  const loaded = late?.position === undefined ? late?.file : undefined;
  const writer = tagWriter(page, !!loaded);
  const charset = tagsInForce(outline).find(declaresCharset);

  const changes = [
    ...edits,
    // A browser looks for the charset in the first 1,024 bytes, and the bootstrap pushes the site's past them.
    insertAt(
      bootstrap.start,
      charset && charset.start > (movedTo ?? bootstrap.start) ? markup('meta', charset.attributes) : '',
    ),
    ...replaceAttributes(bootstrap, {
      ...((postHooks || PASTED_POST_HOOKS in bootstrap.attributes) && {
        [POST_HOOKS]: postHooks ? loaded?.url : url,
        [PASTED_POST_HOOKS]: postHooks && url,
      }),
      [KNOWLEDGE]: payload.knowledge,
    }),
    insertAt(bootstrap.end, payload.tools.map((tool) => writer.file(tool)).join('')),
    ...own.flatMap((tag) => updateTag(tag, page)),
    ...(postHooks ? earlyTags(postHooks, { ...pasted, run, own }, writer) : []),
  ];
  return {
    splices: [
      ...(movedTo === undefined ? changes : withMoved(text, changes, run, movedTo)),
      ...needless.map(({ start, end }) => ({ start, end, text: '' })),
      ...(late ? lateTag(late, writer, page) : []),
    ],
    needs: writer.needs,
  };
}
