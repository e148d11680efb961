// The scripts that we add to each page.
import { isAscii } from 'node:buffer';
import { posix } from 'node:path';
import type { HookPhase } from '../hosts/folder/site.js';
import { forInlineScript, toAscii } from '../rewrite/escape.js';
import { digest, inlineDigest, versionOf } from '../rewrite/html/digest.js';
import type { InlineScript, Payload, ScriptFile } from '../rewrite/html/inject.js';
import type { Plan } from '../rewrite/match/plan.js';
import { addonsUsedIn } from '../rewrite/scan/addons.js';
import { hasCode } from '../rewrite/scan/parse.js';
import { addonsVersion, inlineBootstrap, OWN_FOLDER, readAsset } from './assets.js';
import { decodeScript } from './encoding.js';

export interface Delivery {
  /** Where the site is served, as `/docs/`. Without it, URLs are relative to each page. */
  readonly base?: string | undefined;
  readonly addons?: string[] | undefined;
  readonly defer?: boolean | undefined;
  /** For `hooks.configure`. */
  readonly settings?: object | undefined;
  /** Scripts for every page, even one that has the include: their code by their names. */
  readonly tools?: Map<string, string>;
}

export interface PayloadSources {
  /** Each by its path in the site. */
  readonly hookFiles: Partial<Record<HookPhase, { path: string; bytes: Buffer }>>;
  readonly handlings: Plan['handlings'];
  readonly legacyEncoding?: string | undefined;
  readonly impliedBase?: string | undefined;
}

export interface Payloads {
  /** Our own files, by their path in the site. */
  readonly ownFiles: Map<string, Buffer>;
  /** `usedEarly` are the add-ons that the page's own scripts may use while it is parsed. */
  forPage(path: string, usedEarly?: string[]): Payload;
}

type Link = (page: string) => ScriptFile;

/** A host serves such a page in place of any missing one, so a relative URL in it could start anywhere. */
export const answersAnywhere = (page: string): boolean =>
  /(^|\/)(200|40[34]|410|50[\dx])(\/index)?\.html?$/i.test(page);

/** The loader hears nothing when an inline script has run, so a hook file takes its own tag out of the document. */
const LEAVE_DOCUMENT = '\n;document.currentScript.remove();';

const inline = (code: string): InlineScript => ({ code, digest: inlineDigest(code) });
const inlineAsset = (name: string): InlineScript => inline(forInlineScript(readAsset(`dist/${name}.js`)));
const ownPath = (name: string): string => `${OWN_FOLDER}/${name}.js`;
const asUrl = (path: string): string => path.split('/').map(encodeURIComponent).join('/');

export function preparePayloads(
  { hookFiles, handlings, legacyEncoding, impliedBase = '/' }: PayloadSources,
  { base, addons = ['addons'], defer = false, settings, tools = new Map() }: Delivery,
): Payloads {
  const ownFiles = new Map<string, Buffer>();
  for (const name of addons.length ? [...addons, 'inspector'] : [])
    ownFiles.set(ownPath(name), Buffer.from(readAsset(`dist/${name}.js`)));
  for (const [name, code] of tools) ownFiles.set(ownPath(name), Buffer.from(code));

  function linkTo(path: string, bytes: Buffer, version = versionOf(bytes)): Link {
    const charset = isAscii(bytes) ? undefined : decodeScript(bytes, legacyEncoding).encoding;
    const facts = { digest: digest(bytes), charset, version };
    return (page) => {
      const prefix = base ?? (answersAnywhere(page) ? impliedBase : '');
      const steps = prefix ? path : posix.relative(posix.dirname(`/${page}`), `/${path}`);
      return { ...facts, url: `${prefix}${asUrl(steps)}?v=${version}` };
    };
  }

  /** A file with no code, such as a starter file, gets nothing. */
  function hookFile(phase: HookPhase): { text: string; link: Link; inline: InlineScript } | undefined {
    const file = hookFiles[phase];
    const text = file && decodeScript(file.bytes, legacyEncoding).text.replace(/\r\n?/g, '\n');
    if (!text || !hasCode(text)) return;
    const code = `${forInlineScript(toAscii(text))}${LEAVE_DOCUMENT}\n//# sourceURL=${asUrl(file.path)}`;
    return { text, link: linkTo(file.path, file.bytes), inline: inline(code) };
  }

  const [init, pre, post] = [hookFile('init'), hookFile('pre'), hookFile('post')];
  const linkToOwn = (name: string, version?: string): Link =>
    linkTo(ownPath(name), ownFiles.get(ownPath(name)) as Buffer, version);
  const addonLinks = addons.map((name) => linkToOwn(name, name === 'addons' ? addonsVersion() : undefined));
  const toolLinks = [...tools.keys()].map((name) => linkToOwn(name));
  const bootstrap = inline(inlineBootstrap());
  const knowledge = handlings.size ? JSON.stringify(Object.fromEntries(handlings)) : undefined;

  const standIns = defer && addons.length ? [inlineAsset('stand-ins')] : [];
  const inlinable = ['plugins', 'toolbox', 'newrelic']
    .filter((name) => defer && (addons.includes(name) || addons.includes('addons')))
    .map((name) => ({ name, script: inlineAsset(name) }));
  const usedByHookFiles = [init, pre].flatMap((file) => addonsUsedIn(file?.text ?? ''));

  function forPage(page: string, usedEarly: string[] = []): Payload {
    const needed = inlinable.filter(({ name }) => usedByHookFiles.includes(name) || usedEarly.includes(name));
    return {
      bootstrap,
      knowledge,
      settings: settings && JSON.stringify(settings),
      isDeferred: defer,
      inlineAddons: [...needed.map(({ script }) => script), ...standIns],
      addons: addonLinks.map((link) => link(page)),
      tools: toolLinks.map((link) => link(page)),
      initHooks: init?.inline,
      preHooks: pre && { ...pre.link(page), inline: pre.inline },
      postHooks: post?.link(page),
    };
  }

  return { ownFiles, forPage };
}
