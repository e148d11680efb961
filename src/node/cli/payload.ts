// The scripts that a build adds to each page.
import { isAscii } from 'node:buffer';
import { posix } from 'node:path';
import { forInlineScript, toAscii } from '../rewrite/escape.js';
import { digest, inlineDigest } from '../rewrite/html/digest.js';
import type { Payload, ScriptFile } from '../rewrite/html/inject.js';
import type { Plan } from '../rewrite/match/plan.js';
import { inlineBootstrap, OWN_FOLDER, readAsset } from './assets.js';
import { decodeScript } from './encoding.js';
import { readSiteFile, type SiteFile } from './site.js';
import type { Survey } from './survey.js';

export interface Delivery {
  /** Where the site is served, as `/docs/`. Without it, URLs are relative to each page. */
  readonly base?: string | undefined;
  readonly addons: string[];
  /** Scripts for every page, even one that has the include: their code by their names. */
  readonly tools?: Map<string, string>;
}

export interface Payloads {
  /** Our own files, by their path in the site. */
  readonly ownFiles: Map<string, Buffer>;
  /** What a Content-Security-Policy header must allow. */
  readonly inlineDigests: string[];
  forPage(path: string): Payload;
}

/** A host serves such a page in place of any missing one, so a relative URL in it could start anywhere. */
export const answersAnywhere = (page: string): boolean =>
  /(^|\/)(200|40[34]|410|50[\dx])(\/index)?\.html?$/i.test(page);

/** The loader hears nothing when an inline script has run, so this one takes its own tag out of the document. */
const LEAVE_DOCUMENT = '\n;document.currentScript.remove();';

export function preparePayloads(
  { site, legacyEncoding, impliedBase = '/' }: Survey,
  { handlings }: Plan,
  rewritten: Map<string, Buffer>,
  { base, addons, tools = new Map() }: Delivery,
): Payloads {
  const bytesOf = (file: SiteFile): Buffer => rewritten.get(file.path) ?? readSiteFile(file);
  const ownPath = (name: string): string => `${OWN_FOLDER}/${name}.js`;
  const ownFiles = new Map(
    [...addons, ...(addons.length ? ['inspector'] : [])].map((name) => [
      ownPath(name),
      Buffer.from(readAsset(`dist/${name}.js`)),
    ]),
  );

  for (const [name, code] of tools) ownFiles.set(ownPath(name), Buffer.from(code));

  /** Gives the script as a page at some path refers to it. */
  function linkTo(path: string, bytes: Buffer): (page: string) => ScriptFile {
    const facts = {
      digest: digest(bytes),
      charset: isAscii(bytes) ? undefined : decodeScript(bytes, legacyEncoding).encoding,
    };
    return (page) => {
      const prefix = base ?? (answersAnywhere(page) ? impliedBase : '');
      const steps = prefix ? path : posix.relative(posix.dirname(`/${page}`), `/${path}`);
      return { ...facts, url: prefix + steps.split('/').map(encodeURIComponent).join('/') };
    };
  }

  const { init, pre, post } = site.hookFiles;
  const [preHooks, postHooks] = [pre, post].map((file) => file && linkTo(file.path, bytesOf(file)));
  const linkToOwn = (name: string): ((page: string) => ScriptFile) =>
    linkTo(ownPath(name), ownFiles.get(ownPath(name)) as Buffer);
  const addonLinks = addons.map(linkToOwn);
  const toolLinks = [...tools.keys()].map(linkToOwn);
  const bootstrap = inlineBootstrap();
  const initCode = init ? decodeScript(bytesOf(init), legacyEncoding).text.replace(/\r\n?/g, '\n') : '';
  // The starter file is only comments, and would cost every page an inline script.
  const initHooks = initCode.replace(/^\s*\/\/.*$/gm, '').trim() && forInlineScript(toAscii(initCode)) + LEAVE_DOCUMENT;

  const inlineDigests = [bootstrap, initHooks].filter(Boolean).map((code) => inlineDigest(code));
  const knowledge = handlings.size ? JSON.stringify(Object.fromEntries(handlings)) : undefined;

  return {
    ownFiles,
    inlineDigests,
    forPage: (page) => ({
      bootstrap,
      knowledge,
      inlineDigests,
      initHooks,
      addons: addonLinks.map((link) => link(page)),
      tools: toolLinks.map((link) => link(page)),
      preHooks: preHooks?.(page),
      postHooks: postHooks?.(page),
    }),
  };
}
