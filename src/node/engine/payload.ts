// The scripts that we add to each page.
import { isAscii } from 'node:buffer';
import { posix } from 'node:path';
import { filesToJoin } from '../../shared/addons.js';
import { forInlineScript } from '../rewrite/escape.js';
import { digest, inlineDigest, versionOf } from '../rewrite/html/digest.js';
import type { InlineScript, Payload, ScriptFile } from '../rewrite/html/payload.js';
import type { Plan } from '../rewrite/match/plan.js';
import { addonsUsedAtOnceIn } from '../rewrite/scan/addons.js';
import { hasCode } from '../rewrite/scan/parse.js';
import { addonsVersion, inlineBootstrap, OWN_FOLDER, readAsset } from './assets.js';
import { decodeScript } from './encoding.js';
import { type InlinedHooks, inlineHooks } from './inline-hooks.js';
import type { HookFiles, HookPhase, Settings, SiteFile } from './seam.js';
import { ALL_ADDONS, AUTO } from './settings.js';

export interface PayloadSources {
  /** Each by its path in the site. */
  readonly hookFiles: HookFiles<{ path: string; bytes: Buffer }>;
  readonly handlings: Plan['handlings'];
  readonly legacyEncoding: string | undefined;
  readonly impliedBase: string | undefined;
  /** The add-ons that the settings come to. */
  readonly shipped: string[];
  /** Where the `auto` file goes for each copy of addons.js that the include or the snippet loads. */
  readonly autoPaths: Map<SiteFile, string>;
  /** Scripts for every page, even one that has the include: their code by their names. */
  readonly tools: Map<string, string>;
}

export interface Recipient {
  readonly path: string;
  readonly encoding: string;
  /** The add-ons that the page's own scripts may use while it is parsed. */
  readonly usedEarly: string[];
  /** The copy of addons.js that its include or snippet loads. */
  readonly ownAddons: SiteFile | undefined;
}

export interface Payloads {
  /** Our own files, by their path in the site. */
  readonly ownFiles: Map<string, Buffer>;
  /** Those of them that the include or the snippet loads. */
  readonly besideOwnTags: Map<string, Buffer>;
  /** About the hook files that could not be inlined. */
  readonly warnings: string[];
  forPage(page: Recipient): Payload;
}

type Link = (page: Recipient) => ScriptFile;

/** A host serves such a page in place of any missing one, so a relative URL in it could start anywhere. */
export const answersAnywhere = (page: string): boolean =>
  /(^|\/)(200|40[34]|410|50[\dx])(\/index)?\.html?$/i.test(page);

const inline = (code: string): InlineScript => ({ code, digest: inlineDigest(code) });
const inlineAsset = (name: string): InlineScript => inline(forInlineScript(readAsset(`dist/${name}.js`)));
const ownPath = (name: string): string => `${OWN_FOLDER}/${name}.js`;
const asUrl = (path: string): string => path.split('/').map(encodeURIComponent).join('/');

/** The code of each file that holds add-ons, by its name. */
function addonFilesFor(addons: string[], shipped: string[]): Map<string, string> {
  const codeOf = (name: string): string => readAsset(`dist/${name}.js`);
  if (!addons.includes(AUTO)) return new Map(addons.map((name) => [name, codeOf(name)]));
  // Each add-on's own file repeats what they share, so a few of them outweigh the file that has them all.
  const joined = filesToJoin(shipped).map(readAsset).join('\n');
  const all = codeOf(ALL_ADDONS);
  return new Map([joined.length < all.length ? [AUTO, joined] : [ALL_ADDONS, all]]);
}

export function preparePayloads(
  { hookFiles, handlings, legacyEncoding, impliedBase = '/', shipped, autoPaths, tools }: PayloadSources,
  { base, addons, defer, configure }: Settings,
): Payloads {
  const addonFiles = addonFilesFor(addons, shipped);
  const inspector = addonFiles.size ? [['inspector', readAsset('dist/inspector.js')] as const] : [];
  const ownFiles = new Map<string, Buffer>();
  for (const [name, code] of [...addonFiles, ...inspector, ...tools]) ownFiles.set(ownPath(name), Buffer.from(code));
  const auto = ownFiles.get(ownPath(AUTO));
  const besideOwnTags = new Map(auto ? Array.from(autoPaths.values(), (path) => [path, auto] as const) : []);

  function linkTo(path: string, bytes: Buffer, version = versionOf(bytes)): Link {
    const charset = isAscii(bytes) ? undefined : decodeScript(bytes, legacyEncoding).encoding;
    const facts = { digest: digest(bytes), version };
    return ({ path: page, encoding }) => {
      const prefix = base ?? (answersAnywhere(page) ? impliedBase : '');
      const steps = prefix ? path : posix.relative(posix.dirname(`/${page}`), `/${path}`);
      // A script is read in its page's encoding unless its tag names one, and even ASCII is not the same in UTF-16.
      const named = charset ?? (encoding.startsWith('UTF-16') ? 'UTF-8' : undefined);
      return { ...facts, charset: named, url: `${prefix}${asUrl(steps)}?v=${version}` };
    };
  }

  /** A file with no code, such as a starter file, gets nothing. */
  function hookFile(phase: HookPhase): ({ text: string; link: Link } & InlinedHooks) | undefined {
    const file = hookFiles[phase];
    const decoded = file && decodeScript(file.bytes, legacyEncoding);
    if (!decoded || !hasCode(decoded.text)) return;
    const { text } = decoded;
    return { text, link: linkTo(file.path, file.bytes), ...inlineHooks(text, decoded, asUrl(file.path)) };
  }

  const [init, pre, post] = [hookFile('init'), hookFile('pre'), hookFile('post')];
  const linkToOwn = (name: string, version?: string): Link =>
    linkTo(ownPath(name), ownFiles.get(ownPath(name)) as Buffer, version);
  // These two fetch the inspector with their own version, so it must change when the inspector does.
  const versions: Record<string, string> = {
    [ALL_ADDONS]: addonsVersion(),
    [AUTO]: versionOf(addonsVersion() + shipped),
  };
  const addonLinks = [...addonFiles.keys()].map((name) => linkToOwn(name, versions[name]));
  const toolLinks = [...tools.keys()].map((name) => linkToOwn(name));
  const bootstrap = inline(inlineBootstrap());
  const knowledge = handlings.size ? JSON.stringify(Object.fromEntries(handlings)) : undefined;

  const standIns = defer && addonFiles.size ? [inlineAsset('stand-ins')] : [];
  const inlinable = (defer ? shipped : []).map((name) => ({ name, script: inlineAsset(name) }));
  const usedByHookFiles = [init, pre].flatMap((file) => addonsUsedAtOnceIn(file?.text ?? ''));

  function ownAddonsUrl(copy: SiteFile): string {
    const name = auto && autoPaths.has(copy) ? AUTO : ALL_ADDONS;
    return `${name}.js?v=${versions[name]}`;
  }

  function forPage(page: Recipient): Payload {
    const { usedEarly, ownAddons } = page;
    const needed = inlinable.filter(({ name }) => usedByHookFiles.includes(name) || usedEarly.includes(name));
    return {
      bootstrap,
      knowledge,
      settings: configure && JSON.stringify(configure),
      isDeferred: defer,
      inlineAddons: [...needed.map(({ script }) => script), ...standIns],
      addons: addonLinks.map((link) => link(page)),
      ownAddons: ownAddons && ownAddonsUrl(ownAddons),
      tools: toolLinks.map((link) => link(page)),
      initHooks: init && { ...init.link(page), inline: init.inline },
      preHooks: pre && { ...pre.link(page), inline: pre.inline },
      postHooks: post?.link(page),
    };
  }

  const warnings = (defer ? [init, pre] : [init]).flatMap((file) => file?.warning ?? []);
  return { ownFiles: new Map([...ownFiles, ...besideOwnTags]), besideOwnTags, warnings, forPage };
}
