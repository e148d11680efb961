#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import { readAsset } from '../engine/assets.js';
import { CONFIG_FILE, type Config, readConfig } from '../engine/config.js';
import { UserError } from '../engine/errors.js';
import { normaliseBase, realPathOf } from '../engine/paths.js';
import { ADDON_CHOICES, addonsIn } from '../engine/settings.js';
import { warn } from './terminal.js';

const DEFAULT_PORT = 4400;

function globs(glob: string, earlier: string[] = []): string[] {
  if (!glob) throw new InvalidArgumentError('A glob cannot be empty.');
  return [...earlier, glob];
}

function portNumber(text: string): number {
  if (!/^\d+$/.test(text) || +text > 65535) throw new InvalidArgumentError('A port is a number from 0 to 65535.');
  return +text;
}

/** Gives the site and the options, with the config file's wherever the command line gave none. */
function withConfig<Flags extends object>(given: string | undefined, flags: Flags): [string, Config & Flags] {
  const { out, ...config } = readConfig();
  const site = given ?? config.site;
  if (site === undefined)
    throw new UserError(`Give the folder that you publish, or name it as "site" in ${CONFIG_FILE}.`);
  const isConfigsSite = (folder: string): boolean => !!config.site && realPathOf(folder) === realPathOf(config.site);
  // "In place" is said of the config's own site. Another folder may well be somebody's source.
  const destination = out && isConfigsSite(out) ? { inPlace: isConfigsSite(site) } : { out };
  const hasDestination = 'out' in flags || 'inPlace' in flags;
  return [site, { ...config, ...(!hasDestination && destination), ...flags }];
}

// Each command is imported when it runs, so that none waits for another's libraries.
const program = new Command('sitehooks')
  .description('Run your code after any function of your site, without editing that function.')
  .version(JSON.parse(readAsset('package.json')).version)
  .showHelpAfterError('Add --help to see the options.');

const HOOKS = [
  '--hooks <dir>',
  'the folder of your hook files (default: hooks or assets/js, in the site or the project)',
] as const;
const JOURNEYS = ['--journeys <dir>', 'the folder of your journeys (default: ./journeys or <site>/journeys)'] as const;

const siteCommand = (name: string, description: string, site = 'the folder that you publish'): Command =>
  program
    .command(name)
    .description(description)
    .argument('[site]', `${site} (default: "site" in ${CONFIG_FILE})`)
    .option(...HOOKS)
    .option('--ignore <glob>', 'files to leave as they are; may be repeated', globs);

const SPA = [
  '--spa',
  'answer with index.html for a page that is not there, as the host of a single-page app does',
] as const;
const INSECURE = [
  '--insecure',
  'for a running site: accept its certificate unchecked, as a self-signed one needs',
] as const;
const FOLDER_OR_ADDRESS = 'the folder that you publish, or the address of a running site';
const BASE = [
  '--base <path>',
  'the path that the site is served under, such as /docs',
  (base: string) => normaliseBase(base, '--base'),
] as const;

/** These take the same settings, so that what one of them says holds for the others. */
const plannedCommand = (...about: Parameters<typeof siteCommand>): Command =>
  siteCommand(...about)
    .option(
      '--expose <glob>',
      "functions to make reachable though no hook names them, such as 'Cart.*'; may be repeated",
      globs,
    )
    .option(...BASE)
    .option('--addons <list>', `${ADDON_CHOICES.join(', ')} or none, with commas between (default: addons)`, (list) =>
      addonsIn(list, '--addons'),
    )
    .option('--defer', 'give pages no render-blocking request')
    .option('--no-defer', "switch off the config file's defer");

program
  .command('init')
  .description('write starter hook files, and the Jekyll include or a snippet; run it again to upgrade')
  .argument('[dir]', "the site's folder", '.')
  .option('--jekyll', 'treat it as a Jekyll site (default: if it or its docs/ has a _config.yml)')
  .option('--no-jekyll', 'treat it as a plain site')
  .option('--snippet', "print the snippet even in a bundler's project")
  .option('--csp', 'print the hashes for a Content-Security-Policy, though the site shows none')
  .option(...BASE)
  .action(async (folder, options) => {
    const { text, warnings } = await (await import('../init/index.js')).init(folder, options);
    warn(warnings);
    console.log(text);
  });

plannedCommand('build', 'add the bootstrap and hook files to every page, and make each hooked function reachable')
  .option('--out <dir>', 'write a copy of the site here')
  .option('--in-place', 'change the site itself')
  .option('--strict', 'fail, and write nothing, when check would fail')
  .option('--no-strict', "switch off the config file's strict")
  .action(async (site, flags) => (await import('./build.js')).build(...withConfig(site, flags)));

plannedCommand('check', 'show where the target of each hook is defined and how it is reached; exits 1 on a fault')
  .option('--json', 'print JSON')
  .action(async (site, flags) => {
    process.exitCode = (await import('./check.js')).check(...withConfig(site, flags));
  });

siteCommand('list', "show every function's hook name, with its file and line")
  .argument('[word]', 'show only the functions whose name or file has this in it')
  .option('--vendor', 'show the functions of vendor and minified code too')
  .option('--json', 'print JSON, with those too')
  .action(async (first, second, flags) => {
    const isWordAlone = first && !second && !existsSync(first) && readConfig().site;
    const [site, word] = isWordAlone ? [undefined, first] : [first, second];
    (await import('./list.js')).list(...withConfig(site, { ...flags, word }));
  });

plannedCommand('dev', 'serve the site on loopback with its functions exposed and the inspector on', FOLDER_OR_ADDRESS)
  .option(...SPA)
  .option('--port <n>', 'the port, or 0 for any free one', portNumber, DEFAULT_PORT)
  .option('--vendor', 'expose the functions of minified and vendor files too')
  .option(
    '--open',
    "for a running site: also open a browser at the site's real address, with the inspector in its pages",
  )
  .option(...INSECURE)
  .action(async (site, flags) => (await import('./dev.js')).dev(...withConfig(site, flags)));

plannedCommand(
  'test',
  'replay journeys in a browser, to prove that the hooks fire and the site is unchanged; exits 1 on a difference',
  FOLDER_OR_ADDRESS,
)
  .option(...JOURNEYS)
  .option('--update', 'accept what the journeys do now')
  .option('--json', 'print JSON')
  .option(...SPA)
  .option(...INSECURE)
  .option('--strict', 'fail when check would fail')
  .option('--no-strict', "switch off the config file's strict")
  .action(async (site, flags) => {
    process.exitCode = await (await import('./test.js')).test(...withConfig(site, flags));
  });

const exporting = program.command('export').description('write the events that your hooks send, for GTM or for people');

const exportCommand = (name: string, description: string): Command =>
  exporting
    .command(name)
    .description(description)
    .argument('[site]', `the folder that you publish (default: "site" in ${CONFIG_FILE}, or the project's source)`)
    .option(...HOOKS)
    .option(...JOURNEYS)
    .option('--ignore <glob>', 'files not to read; may be repeated', globs)
    .option('--force', 'replace the file though this command did not write it');

exportCommand(
  'gtm',
  "write a trigger, a GA4 tag and its variables for each event, as a file for GTM's Import Container",
)
  .option('--measurement-id <id>', 'your GA4 measurement id, which starts with G- (required)')
  .option('--out <file>', 'the file to write', 'container.json')
  .option('--google-tag', 'add a Google tag, for a site that has none yet; a second one doubles page views')
  .action(async (site, flags) => (await import('./export.js')).exportGtm(site, flags));

exportCommand('plan', 'write the tracking plan: each event with its vendor, function, fields and journey')
  .option('--out <file>', 'the file to write (default: print the plan)')
  .addOption(
    new Option('--format <name>', 'default: csv if --out ends in .csv, or else markdown').choices([
      'markdown',
      'md',
      'csv',
    ]),
  )
  .action(async (site, flags) => (await import('./export.js')).exportPlan(site, flags));

// As when the output is piped to `head`.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  warn(error.warnings);
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
