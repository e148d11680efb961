// The files of a site that only a bundler can run. `check` and `list` read them, and `build` does not.

import { isScript, readSiteFile, type Site, type SiteFile } from '../hosts/folder/site.js';
import { COMPONENT_FILE, SCRIPT_FILE, splitFile } from '../rewrite/scan/sources.js';
import { decodeScript } from './encoding.js';
import { factsOf } from './file-cache.js';
import { type Survey, surveyTexts } from './survey.js';
import { readTexts, type ScriptText } from './texts.js';

const MAX_SOURCE_BYTES = 2 * 1024 * 1024;
const NEVER_IN_A_PAGE = /(^|\/)(node_modules|\.\w+)\/|\.(d|test|spec|config)\.\w+$/;

const needsBundler = ({ path, isIgnored }: SiteFile): boolean =>
  (COMPONENT_FILE.test(path) || (SCRIPT_FILE.test(path) && !isScript(path))) &&
  !isIgnored &&
  !NEVER_IN_A_PAGE.test(path);

function textsOf(file: SiteFile): ScriptText[] {
  const bytes = factsOf(file).size > MAX_SOURCE_BYTES ? undefined : readSiteFile(file);
  const text = bytes && decodeScript(bytes).text;
  // A stream of video ends in .ts too.
  if (!text || text.includes('\0')) return [];
  return splitFile(file.path, text).blocks.map(({ code, language, isModule }, index) => ({
    at: `${file.path}#${index}`,
    label: file.label,
    isModule,
    language,
    isLate: true,
    read: () => code,
  }));
}

export function surveyWithSources(site: Site): Survey {
  const found = readTexts(site);
  const sources = [...site.files.values()].filter(needsBundler).flatMap(textsOf);
  return surveyTexts({ ...found, texts: [...found.texts, ...sources] }, 'all');
}
