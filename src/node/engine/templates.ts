// A build never changes a template. Its scripts are read only to say what becomes of a hook on one of their functions.
import { scriptsInTemplate, withoutServerTags } from '../rewrite/html/template-scripts.js';
import type { Script } from '../rewrite/match/script.js';
import { tryScript } from '../rewrite/scan/try-script.js';
import { decodeScript } from './encoding.js';
import type { SiteFile } from './seam.js';

const MAX_TEMPLATE_BYTES = 2 * 1024 * 1024;

function scriptsIn(file: SiteFile): Script[] {
  if (file.facts().size > MAX_TEMPLATE_BYTES) return [];
  return scriptsInTemplate(decodeScript(file.read()).text).flatMap(({ tag, code, codeLine }) => {
    if (tag.includes('data-sitehooks')) return [];
    const isModule = /\btype\s*=\s*["']?module/i.test(tag);
    const scan = tryScript(withoutServerTags(code), isModule);
    return scan ? { files: [file.label], inlineAt: codeLine, scan } : [];
  });
}

/** They are read when they are first asked for, which on most sites is never. */
export function templateReader(templates: SiteFile[]): () => Script[] {
  let scripts: Script[] | undefined;
  return () => {
    scripts ??= templates.flatMap(scriptsIn);
    return scripts;
  };
}
