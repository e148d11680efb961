// The second way to deliver: one module with all that our tags would bring.
import type { Bundle } from '../../shared/bundle.js';
import { forInlineScript, stringLiteral } from '../rewrite/escape.js';
import { versionOf } from '../rewrite/html/digest.js';
import type { Plan } from '../rewrite/match/plan.js';
import { type StrictScript, toStrict } from '../rewrite/strict.js';
import { INSPECTOR_PATH, readAsset } from './assets.js';
import { ownPath } from './links.js';
import type { BundledPostHooks } from './post-hooks.js';
import type { BundleModule, BundleOptions } from './seam.js';
import type { Survey } from './survey.js';

export interface BundleSources {
  readonly shipped: string[];
  /** The code of each, by its name. */
  readonly addonFiles: Map<string, string>;
  readonly tools: Map<string, string>;
  readonly hookCode: { init: string | undefined; pre: string | undefined; post: BundledPostHooks | undefined };
  readonly survey: Survey;
  readonly plan: Plan;
  readonly configure: object | undefined;
}

interface HookScript {
  /** `init`, `pre`, or the `early` or `late` part of post-hooks.js. */
  readonly part: string;
  readonly text: string;
  readonly strict: StrictScript | undefined;
  readonly obstacle: string | undefined;
}

const NOT_FOR_CHECKERS = '/* eslint-disable */\n// @ts-nocheck\n';
const NOT_FOR_BUNDLERS = '/* webpackIgnore: true */ /* turbopackIgnore: true */ /* @vite-ignore */';

/** A bundler gives these a meaning of its own, unless they are declared. */
const NODE_NAMES = ['require', 'module', 'exports', 'define', 'process', 'global', 'Buffer', '__dirname', '__filename'];

const nameOf = (part: string): string => `${part === 'init' || part === 'pre' ? part : 'post'}-hooks`;

/** A build fails with this when `inject` is on and the host has found no place for our scripts. */
export const aboutNoInjection = (why: string): string =>
  `"inject" is on, but our scripts reached no page and no entry, so no hook would run: ${why}. Switch "inject" off, and put the snippet from sitehooks init --snippet in your pages.`;

function hookScripts({ init, pre, post }: BundleSources['hookCode']): HookScript[] {
  const scripts = Object.entries({ init, pre, early: post?.early, late: post?.late }).flatMap(([part, text]) => {
    if (!text) return [];
    const made = toStrict(text);
    const [strict, obstacle] = 'obstacle' in made ? [undefined, made.obstacle] : [made, undefined];
    return { part, text, strict, obstacle };
  });
  const shared = new Set(scripts.flatMap(({ strict }) => strict?.lexicals ?? []));
  // A script of its own cannot see the bundle's variables.
  const needsShared = ({ text, strict }: HookScript): boolean =>
    !strict && !!text.match(/[\p{ID_Continue}$]+/gu)?.some((word) => shared.has(word));
  return scripts.some(needsShared) ? scripts.map((script) => ({ ...script, strict: undefined })) : scripts;
}

/** An expression for the `early` and `late` of a `Bundle`. */
function hookFilesCode(scripts: HookScript[]): string {
  const converted = scripts.flatMap(({ strict }) => strict ?? []);
  const used = converted.flatMap(({ outerNames }) => outerNames);
  const shadowed = NODE_NAMES.filter((name) => used.includes(name));
  const shared = new Set([...shadowed, ...converted.flatMap(({ lexicals }) => lexicals)]);
  const declarations = [...shared].map((name) => `let ${name}${shadowed.includes(name) ? `=globalThis.${name}` : ''};`);

  function entryOf({ part, text, strict }: HookScript): string {
    const globals = JSON.stringify(strict?.globals.filter((name) => !shared.has(name)));
    const code = strict?.code ?? stringLiteral(text);
    return `{path:"${ownPath(nameOf(part))}",globals:${globals},code:${code}}`;
  }

  const listOf = (isLate: boolean): string[] => scripts.filter(({ part }) => (part === 'late') === isLate).map(entryOf);
  return `(()=>{${declarations.join('')}return{early:[${listOf(false)}],late:[${listOf(true)}]}})()`;
}

/** The add-ons' one `import()` fetches the inspector from beside their own file, and in a bundle they have none. */
const ownScripts = (files: Map<string, string>): string[] =>
  Array.from(
    files,
    ([name, code]) => `{path:"${ownPath(name)}",code(){${code.replace(/\bimport\(/, 'sitehooksInspector(')}\n}}`,
  );

const aboutObstacle = ({ part, obstacle }: HookScript): string | [] =>
  obstacle
    ? `${nameOf(part)}.js cannot be bundled as code, since ${obstacle}. It runs as an inline script, which a Content Security Policy may block. To avoid that, change that code.`
    : [];

/** The hooked names whose function is in a script that a component leaves in the page, where it runs ahead of any bundle. */
function hookedInline({ survey: { modules, scriptAt }, plan }: BundleSources): string[] {
  const texts = [...modules.values()].flatMap(({ scripts }) => scripts).filter(({ isModule }) => !isModule);
  const exposed = texts.flatMap(({ at }) => scriptAt.get(at) ?? []).map((script) => plan.exposed.get(script));
  return exposed.flatMap((byDefinition) => [...(byDefinition?.values() ?? [])].flatMap((names) => [...names]));
}

const aboutInline = (name: string): string =>
  `"${name}" is in an inline script. On a page that is rendered on demand the hook files come with the bundle, so they miss its calls while the page is parsed. To get those, put the snippet from sitehooks init --snippet in the layout.`;

export function bundleModule(sources: BundleSources, options: BundleOptions): BundleModule {
  const { base = '/', startsLate = false, inspectorUrl, inspectorModule = INSPECTOR_PATH } = options;
  const { shipped, addonFiles, tools, hookCode, plan, configure } = sources;
  const inline = hookedInline(sources);
  const scripts = hookScripts(hookCode);
  const facts: Omit<Bundle, 'addons' | 'tools' | 'early' | 'late'> = {
    version: versionOf(JSON.stringify(hookCode)),
    base,
    settings: configure,
    handlings: Object.fromEntries(plan.handlings),
    lateTargets: hookCode.post?.lateTargets ?? [],
    lateNeedsSite: !!hookCode.post?.lateNeedsSite,
    startsLate,
  };
  const inspector = inspectorUrl ? `${NOT_FOR_BUNDLERS} ${inspectorUrl}` : JSON.stringify(inspectorModule);
  // A dev server's pages have the inspector from the start.
  const loadInspector = tools.size || !addonFiles.size ? 'async()=>{}' : `()=>import(${inspector})`;
  const code = `${NOT_FOR_CHECKERS}if(globalThis.document&&globalThis.addEventListener){
const sitehooksInspector=${loadInspector};
const sitehooksBundle=Object.assign(${JSON.stringify(facts)},${hookFilesCode(scripts)},
{addons:[${ownScripts(addonFiles)}],tools:[${ownScripts(tools)}]});
${readAsset('dist/in-bundle.js')}
}
`;
  return {
    code,
    ahead: inline.length ? forInlineScript(readAsset('dist/ahead-of-bundle.js')) : undefined,
    addons: shipped,
    warnings: [...new Set([...scripts.flatMap(aboutObstacle), ...inline.map(aboutInline)])],
  };
}
