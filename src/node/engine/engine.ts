// The one way from a site's scripts to a plan, and from that plan to new bytes. `seam.ts` says what a host may ask of it.

import { isWindowPath } from '../../shared/names.js';
import { baseTagOf } from '../rewrite/html/scripts.js';
import { findMapUrl, inlineMapIn } from '../rewrite/maps/map-url.js';
import { type JudgedHook, type Plan, planExposure } from '../rewrite/match/plan.js';
import type { Script } from '../rewrite/match/script.js';
import { Unreadable } from '../rewrite/scan/parse.js';
import { editionOf } from './edition.js';
import { decodeScript } from './encoding.js';
import { ignoredBy } from './files.js';
import { fitsInMemory } from './limits.js';
import { isWholePage } from './pages.js';
import { Reader } from './reader.js';
import type { Edition, Engine, Host, Links, Settings, SiteFile } from './seam.js';
import { type Survey, surveyTexts } from './survey.js';
import { readTexts } from './texts.js';

const mayBeSlip = ({ use, verdict }: JudgedHook): boolean =>
  verdict.status === 'wrong' || !!verdict.isDoubtful || (use.by === 'name' && isWindowPath(use.name) && !verdict.reach);

function linksOf(file: SiteFile, reader: Reader): Links {
  if (file.kind === 'page') {
    const page = reader.page(file);
    const { linked, hashed, outline } = page;
    const urls = [...linked.map(({ url }) => url), ...hashed];
    return { urls, baseHref: baseTagOf(outline)?.attributes.href, isWholePage: isWholePage(page) };
  }
  if (!fitsInMemory(file.facts().size)) return { urls: [] };
  if (file.kind === 'module') {
    const { scripts, links } = reader.module(file);
    const scans = scripts.map((text) => reader.entry(text).reading.scan);
    return { urls: [...scans.flatMap((scan) => (scan instanceof Unreadable ? [] : scan.imports)), ...links] };
  }
  const { url } = findMapUrl(decodeScript(file.read()).text) ?? {};
  return { urls: url && inlineMapIn(url) === undefined ? [url] : [] };
}

export function createEngine(settings: Settings, host: Host): Engine {
  const reader = new Reader();
  const isIgnored = ignoredBy(settings.ignore);
  const exposedVendors = new Set<string>();
  let latest: Edition | undefined;

  function planFor(survey: Survey): Plan {
    const hookScripts = Object.values(survey.site.hookFiles).map(({ path }) => survey.scriptAt.get(path));
    const asked = survey.scripts.filter(({ files }) => files.some((file) => exposedVendors.has(file)));
    const withSources = new Set(asked.flatMap((script) => [script, ...(script.originals ?? [])]));
    const isForInspector = (script: Script): boolean =>
      !hookScripts.includes(script) && (!!settings.vendor || !script.isVendor || withSources.has(script));
    const exposesAll = host.tools && isForInspector;
    return planExposure(survey.scripts, { ...survey, expose: settings.expose, exposesAll });
  }

  function makeEdition(): Edition {
    const texts = readTexts(host, reader, isIgnored, settings.theme);
    const planned = (functions: 'all' | 'hooked'): [Survey, Plan] => {
      const survey = surveyTexts(texts, functions, reader, host.progress?.('Parsing script'));
      return [survey, planFor(survey)];
    };
    // A build looks only at the functions that hooks could mean, unless a suggestion for a slip needs them all.
    const needsAll = host.tools || host.onlyReports || texts.site.isBundled || settings.expose.length;
    const narrow = needsAll ? undefined : planned('hooked');
    const [survey, plan] = narrow && !narrow[1].judged.some(mayBeSlip) ? narrow : planned('all');
    return editionOf({ survey, plan, settings, host });
  }

  return {
    settings,
    isIgnored,
    linksOf: (file) => linksOf(file, reader),
    edition() {
      latest ??= makeEdition();
      return latest;
    },
    exposeVendor(label) {
      exposedVendors.add(label);
      latest = undefined;
    },
    refresh() {
      latest = undefined;
    },
  };
}
