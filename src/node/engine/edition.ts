// A site as its plan makes it, one file at a time. A build writes these files, and a dev server serves them.
import type { Plan } from '../rewrite/match/plan.js';
import { addonsToShip, hasOwnBootstrap } from './addons.js';
import { judgeBypasses } from './bypasses.js';
import { judgeDelivery } from './delivery.js';
import { moduleRenderer } from './edit-module.js';
import { decodePage, decodeScript } from './encoding.js';
import { gatherFindings } from './findings.js';
import { autoPathsIn } from './own-tags.js';
import { isWholePage, type Page } from './pages.js';
import { preparePayloads } from './payload.js';
import { pageRenderer } from './render-page.js';
import { type RewrittenScript, scriptRewriter } from './rewrite-scripts.js';
import type { Edition, Host, RenderOptions, Settings, SiteFile } from './seam.js';
import { judgeServerUse } from './server-use.js';
import { AUTO } from './settings.js';
import type { Survey } from './survey.js';

interface Makings {
  readonly survey: Survey;
  readonly plan: Plan;
  readonly settings: Settings;
  readonly host: Host;
}

export function editionOf({ survey, plan, settings, host }: Makings): Edition {
  const { site, legacyEncoding } = survey;
  const shipped = addonsToShip(survey, settings);
  const delivered = judgeDelivery(survey, judgeServerUse(survey, judgeBypasses(survey, plan)), shipped, settings);
  const rewritten = scriptRewriter(survey, plan);
  const hookFiles = Object.fromEntries(
    Object.entries(site.hookFiles).map(([phase, file]) => [
      phase,
      { path: file.path, bytes: rewritten(file)?.bytes ?? file.read() },
    ]),
  );
  const payloads = preparePayloads(
    {
      survey,
      hookFiles,
      plan,
      shipped,
      autoPaths: settings.addons.includes(AUTO) ? autoPathsIn(survey) : new Map(),
      tools: host.tools?.(delivered.available) ?? new Map(),
    },
    settings,
  );

  const isGivenTags = (page: Page): boolean => isWholePage(page) && !hasOwnBootstrap(page.outline);
  // A bundler may make pages that we never see.
  const isAnyPageGivenTags = host.tools || site.isBundled || [...survey.pages.values()].some(isGivenTags);

  let changedScripts: Map<string, RewrittenScript> | undefined;
  function allRewritten(): Map<string, RewrittenScript> {
    changedScripts ??= new Map(
      [...site.files.values()].flatMap((file) => {
        const script = rewritten(file);
        return script ? [[file.path, script] as const] : [];
      }),
    );
    return changedScripts;
  }

  const renderScript = (file: SiteFile): Buffer | undefined => rewritten(file)?.bytes;
  const renderPage = pageRenderer({ survey, plan, settings, shipped, payloads, renderScript, isServed: !!host.tools });

  function render(file: SiteFile, options: RenderOptions = {}): Buffer | undefined {
    if (file.kind === 'page') return renderPage(file, options)?.bytes;
    if (file.kind === 'script') return renderScript(file);
    if (!/\.(map|json)$/i.test(file.path)) return;
    return [...allRewritten().values()].find(({ map }) => map?.path === file.path)?.map?.bytes;
  }

  return {
    ...moduleRenderer(survey, plan),
    site,
    plan: delivered.plan,
    unreadFiles: survey.unreadFiles,
    readingWarnings: survey.warnings,
    impliedBase: survey.impliedBase,
    ownFiles: isAnyPageGivenTags ? payloads.ownFiles : payloads.besideOwnTags,
    render,
    renderPage,
    bundleModule: payloads.forBundle,
    encodingOf: (file) =>
      file.kind === 'page'
        ? (survey.pages.get(file) ?? decodePage(file.read(), file.charset)).encoding
        : decodeScript(file.read(), file.charset ?? legacyEncoding).encoding,
    // With the inspector nearly every script changes, which says nothing of what a build will do to caches.
    findings: (hostFaults = []) =>
      gatherFindings({
        survey,
        settings,
        delivered,
        hostFaults,
        inliningWarnings: isAnyPageGivenTags ? payloads.warnings : [],
        isBuilding: !(host.tools || host.onlyReports),
        rewritten: host.tools ? new Map() : allRewritten(),
      }),
  };
}
