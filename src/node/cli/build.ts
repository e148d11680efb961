import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isWindowPath } from '../../shared/names.js';
import { cacheWarnings } from '../engine/cache-warnings.js';
import { UserError } from '../engine/errors.js';
import { integrityWarnings } from '../engine/integrity-warnings.js';
import { type Output, prepareOutput } from '../engine/output.js';
import { isWithin, realPathOf, requireFolder } from '../engine/paths.js';
import { answersAnywhere, type Delivery } from '../engine/payload.js';
import { repeatedLoads } from '../engine/repeated-loads.js';
import { type Survey, surveyTexts } from '../engine/survey.js';
import { count, showProgress, warn } from '../engine/terminal.js';
import { readTexts } from '../engine/texts.js';
import { isHookFile, readSite, type Site, type SiteFile, type SiteOptions } from '../hosts/folder/site.js';
import { writeAllOrNothing } from '../hosts/folder/staged-writes.js';
import { aboutMissingInclude, jekyllConfigFor, withJekyllSettings } from '../hosts/jekyll/settings.js';
import { groupBy } from '../rewrite/match/group-by.js';
import { hiddenHooksFaults, planWarnings, tieError, wrongHooks } from '../rewrite/match/messages.js';
import { type JudgedHook, type Plan, planExposure } from '../rewrite/match/plan.js';
import { faultsOf } from './check.js';

export interface BuildOptions extends SiteOptions, Delivery {
  readonly out?: string;
  readonly inPlace?: boolean;
  readonly strict?: boolean;
  readonly expose?: string[];
}

function chooseTarget(folder: string, { out, inPlace }: BuildOptions): string {
  const root = requireFolder(folder, 'site');
  if (!out === !inPlace)
    throw new UserError('Give either --out <dir>, to write a copy, or --in-place, to change the site itself.');
  if (!out) return root;
  const target = realPathOf(out);
  if (isWithin(root, target))
    throw new UserError(`--out ${out} is inside the site. Choose a folder outside ${folder}, or use --in-place.`);
  if (isWithin(target, root)) throw new UserError(`--out ${out} contains the site. Choose a folder beside ${folder}.`);
  return target;
}

const mayBeSlip = ({ use, verdict }: JudgedHook): boolean =>
  verdict.status === 'wrong' || (use.by === 'name' && isWindowPath(use.name) && !verdict.reach);

/** Looks only at the functions that hooks could mean, unless a glob, or a suggestion for a slip, needs them all. */
function planBuild(site: Site, { expose }: BuildOptions): { survey: Survey; plan: Plan } {
  const texts = readTexts(site);
  const planWith = (survey: Survey): { survey: Survey; plan: Plan } => ({
    survey,
    plan: planExposure(survey.scripts, { ...survey, expose }),
  });
  const narrow = !expose?.length && planWith(surveyTexts(texts, 'hooked'));
  return narrow && !narrow.plan.judged.some(mayBeSlip) ? narrow : planWith(surveyTexts(texts, 'all'));
}

function strictFaults(survey: Survey, plan: Plan): string[] {
  const faults = [...faultsOf(survey, plan), ...wrongHooks(plan)];
  return faults.length ? [...faults, 'Mend that, or pass --no-strict to build all the same.'] : [];
}

function write(site: Site, output: Output, target: string): void {
  const isInPlace = target === site.root;
  const onProgress = showProgress('Writing file');
  writeAllOrNothing(target, (writer) => {
    const writeIfNew = (path: string, content: Buffer): void => {
      const destination = join(target, path);
      if (!isInPlace || !existsSync(destination) || !readFileSync(destination).equals(content))
        writer.write(path, content);
    };
    for (const [index, file] of [...site.files.values()].entries()) {
      const content = output.render(file);
      if (content) writeIfNew(file.path, content);
      else if (!isInPlace) writer.copy(file.path, file.source);
      else if (isHookFile(site, file)) writeIfNew(file.path, readFileSync(file.source));
      onProgress(index + 1, site.files.size);
    }
    if (output.pagesWithOurTags.size) for (const [path, content] of output.ownFiles) writeIfNew(path, content);
  });
}

function summarise(
  { site, outlines, untouchable, impliedBase = '/' }: Survey,
  plan: Plan,
  output: Output,
  options: BuildOptions,
  target: string,
): string[] {
  const others = [...outlines].filter(([path]) => !untouchable.has(path));
  const pages = others.filter(([, { isFragment }]) => !isFragment).length;
  const errorPage = !options.base && [...output.pagesWithOurTags].find(answersAnywhere);
  const added = output.pagesWithOurTags.size;
  const exposed = [...plan.exposed.values()].reduce((sum, definitions) => sum + definitions.size, 0);
  const hookFiles = Object.values(site.hookFiles).map(({ label }) => label);
  const quoted = (digests: Iterable<string>): string => Array.from(digests, (digest) => `'${digest}'`).join(' ');
  return [
    `Built ${target}`,
    `  ${count(pages, 'page')}: ${added} given our scripts${added < pages ? `, ${pages - added} left with their own` : ''}`,
    others.length > pages && `  ${count(others.length - pages, 'HTML fragment')} given none`,
    ...Array.from(
      groupBy(untouchable, ([, kind]) => [kind]),
      ([kind, all]) =>
        `  ${count(all.length, kind)} left alone, where our scripts are not allowed: ${all[0]?.[0]}${all.length > 1 ? ' and others' : ''}`,
    ),
    errorPage &&
      `  ${errorPage} may answer at any depth, so it loads our scripts from ${impliedBase}. If the site is elsewhere, give --base`,
    `  ${count(plan.judged.length, 'hook')}${hookFiles.length ? `, with ${hookFiles.join(', ')}` : ''}`,
    `  ${count(exposed, 'function')} made reachable in ${count(plan.exposed.size, 'script')}`,
    added && `  If you send a CSP header, add to script-src: ${quoted(output.inlineDigests)}`,
    output.changedInline.size &&
      `  Your inline scripts that changed now hash to: ${output.changedInline.size > 5 ? 'new values, page by page' : quoted(output.changedInline)}`,
  ].filter((line): line is string => !!line);
}

export function build(folder: string, options: BuildOptions): void {
  const target = chooseTarget(folder, options);
  const site = readSite(folder, {
    ...options,
    mayFollow: (real) => !options.out || !(isWithin(target, real) || isWithin(real, target)),
  });
  const { survey, plan } = planBuild(site, options);
  const faults = options.strict
    ? strictFaults(survey, plan)
    : [...hiddenHooksFaults(plan), tieError(plan)].filter(Boolean);
  if (faults.length) throw new UserError([...faults, 'Nothing was written.'].join('\n'));

  const warnings = new Set([...survey.warnings, ...repeatedLoads(survey.outlines).faults, ...planWarnings(plan)]);
  const mayChange = (file: SiteFile): boolean => {
    const isLinked = options.inPlace && file.source !== join(site.root, file.path) && !isHookFile(site, file);
    if (isLinked && !isWithin(site.root, file.source))
      warnings.add(`${file.path} is a link that leads out of the site, so it is not changed. Use --out.`);
    return !isLinked;
  };
  const jekyll = jekyllConfigFor(site.root);
  const output = prepareOutput(survey, plan, { ...withJekyllSettings(options, jekyll), mayChange });
  const rewritten = new Map(
    [...site.files.keys()].flatMap((path) => {
      const script = output.rewritten(path);
      return script ? [[path, script] as const] : [];
    }),
  );
  // Before writing, since these read the files as they were.
  const aboutScripts = [
    ...[...rewritten.values()].flatMap(({ warning }) => warning ?? []),
    ...cacheWarnings(site, [...rewritten.keys()]),
    ...integrityWarnings(survey, rewritten),
  ];
  write(site, output, target);

  if (!survey.outlines.size) warnings.add(`${folder} has no HTML page. Give the folder that you publish.`);
  else if (site.files.has('_config.yml'))
    warnings.add(`${folder} looks like Jekyll's source. Run jekyll build, then build _site.`);
  if (!Object.keys(site.hookFiles).length)
    warnings.add('No hook files were found. Run `sitehooks init`, or give their folder with --hooks.');
  if (site.files.has('node_modules/sitehooks/package.json'))
    warnings.add(`${folder} has your node_modules, which would be published. Keep the site in a folder of its own.`);
  const aboutJekyll = output.pagesWithOurTags.size ? aboutMissingInclude(jekyll) : [];
  warn([...warnings, ...aboutScripts, ...aboutJekyll]);
  console.log(summarise(survey, plan, output, options, options.out ?? folder).join('\n'));
}
