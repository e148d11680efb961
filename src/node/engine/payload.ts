// The scripts that we add to each page.
import { filesToJoin } from '../../shared/addons.js';
import { forInlineScript } from '../rewrite/escape.js';
import { inlineDigest, versionOf } from '../rewrite/html/digest.js';
import type { InlineScript, Payload } from '../rewrite/html/payload.js';
import type { Plan } from '../rewrite/match/plan.js';
import { addonsUsedAtOnceIn } from '../rewrite/scan/addons.js';
import { hasCode } from '../rewrite/scan/parse.js';
import { addonsVersion, inlineBootstrap, readAsset } from './assets.js';
import { bundleModule } from './bundle.js';
import { decodeScript } from './encoding.js';
import { type InlinedHooks, inlineHooks } from './inline-hooks.js';
import { asUrl, type Link, linkerFor, ownPath, type Recipient } from './links.js';
import { dividePostHooks } from './post-hooks.js';
import type { BundleModule, BundleOptions, HookFiles, HookPhase, Settings, SiteFile } from './seam.js';
import { ALL_ADDONS, AUTO } from './settings.js';
import type { Survey } from './survey.js';

export interface PayloadSources {
  /** Each by its path in the site. */
  readonly hookFiles: HookFiles<{ path: string; bytes: Buffer }>;
  readonly plan: Plan;
  readonly survey: Survey;
  /** The add-ons that the settings come to. */
  readonly shipped: string[];
  /** Where the `auto` file goes for each copy of addons.js that the include or the snippet loads. */
  readonly autoPaths: Map<SiteFile, string>;
  /** Scripts for every page, even one that has the include: their code by their names. */
  readonly tools: Map<string, string>;
}

export interface Payloads {
  /** Our own files, by their path in the site. */
  readonly ownFiles: Map<string, Buffer>;
  /** Those of them that the include or the snippet loads. */
  readonly besideOwnTags: Map<string, Buffer>;
  /** About the hook files that could not be inlined. */
  readonly warnings: string[];
  forPage(page: Recipient): Payload;
  forBundle(options: BundleOptions): BundleModule;
}

const codeOf = (name: string): string => readAsset(`dist/${name}.js`);
const inline = (code: string): InlineScript => ({ code, digest: inlineDigest(code) });
const inlineAsset = (name: string): InlineScript => inline(forInlineScript(codeOf(name)));

/** Each add-on's own file repeats what they share, so a few of them outweigh the file that has them all. */
function joinedIfSmaller(shipped: string[]): string | undefined {
  const joined = filesToJoin(shipped).map(readAsset).join('\n');
  return joined.length < codeOf(ALL_ADDONS).length ? joined : undefined;
}

/** The code of each file that holds add-ons, by its name. */
function addonFilesFor(addons: string[], joined: string | undefined, copies: SiteFile[]): Map<string, string> {
  if (!addons.includes(AUTO)) return new Map(addons.map((name) => [name, codeOf(name)]));
  // The include's or the snippet's copy is the user's file, and must stay whole.
  const isNameTaken = copies.some(({ path }) => path === ownPath(ALL_ADDONS));
  return new Map([[joined && isNameTaken ? AUTO : ALL_ADDONS, joined ?? codeOf(ALL_ADDONS)]]);
}

export function preparePayloads(
  { hookFiles, plan, survey, shipped, autoPaths, tools }: PayloadSources,
  settings: Settings,
): Payloads {
  const { addons, defer, configure } = settings;
  const linkTo = linkerFor(survey, settings);
  const joined = addons.includes(AUTO) ? joinedIfSmaller(shipped) : undefined;
  const addonFiles = addonFilesFor(addons, joined, [...autoPaths.keys()]);
  const inspector = addonFiles.size ? [['inspector', codeOf('inspector')] as const] : [];
  const ownFiles = new Map<string, Buffer>();
  for (const [name, code] of [...addonFiles, ...inspector, ...tools]) ownFiles.set(ownPath(name), Buffer.from(code));
  const auto: Buffer | undefined = joined ? Buffer.from(joined) : undefined;
  const besideOwnTags = new Map(auto ? Array.from(autoPaths.values(), (path) => [path, auto] as const) : []);

  /** A file with no code, such as a starter file, gets nothing. */
  function hookFile(phase: HookPhase): ({ text: string; link: Link } & InlinedHooks) | undefined {
    const file = hookFiles[phase];
    const decoded = file && decodeScript(file.bytes, survey.legacyEncoding);
    if (!decoded || !hasCode(decoded.text)) return;
    const { text } = decoded;
    return {
      text: decoded.asRead(text),
      link: linkTo(file.path, file.bytes),
      ...inlineHooks(text, decoded, asUrl(file.path)),
    };
  }

  const [init, pre] = [hookFile('init'), hookFile('pre')];
  const post = hookFiles.post && dividePostHooks(hookFiles.post, survey, shipped, linkTo);
  for (const [path, bytes] of post?.files ?? []) besideOwnTags.set(path, bytes);
  const linkToOwn = (name: string, version?: string): Link =>
    linkTo(ownPath(name), ownFiles.get(ownPath(name)) as Buffer, version);
  // These two fetch the inspector with their own version, so it must change when the inspector does.
  const wholeVersion = addonsVersion();
  const versions: Record<string, string> = { [ALL_ADDONS]: wholeVersion, [AUTO]: versionOf(wholeVersion + auto) };
  const addonLinks = [...addonFiles.keys()].map((name) => linkToOwn(name, versions[auto ? AUTO : name]));
  const toolLinks = [...tools.keys()].map((name) => linkToOwn(name));
  const bootstrap = inline(inlineBootstrap());
  const knowledge = plan.handlings.size ? JSON.stringify(Object.fromEntries(plan.handlings)) : undefined;

  const standIns = defer && addonFiles.size ? [inlineAsset('stand-ins')] : [];
  const inlinable = (defer ? shipped : []).map((name) => ({ name, script: inlineAsset(`parts/${name}`) }));
  const usedByHookFiles = [init?.text, pre?.text, post?.earlyCode].flatMap((text) => addonsUsedAtOnceIn(text ?? ''));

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
      postHooks: page.hasOtherPostHooks ? undefined : post?.forPage(page),
    };
  }

  function forBundle(options: BundleOptions): BundleModule {
    const hookCode = { init: init?.text, pre: pre?.text, post: post?.forBundle() };
    return bundleModule({ shipped, addonFiles, tools, hookCode, survey, plan, configure }, options);
  }

  const warnings = (defer ? [init, pre, post] : [init]).flatMap((file) => file?.warning ?? []);
  return { ownFiles: new Map([...ownFiles, ...besideOwnTags]), besideOwnTags, warnings, forPage, forBundle };
}
