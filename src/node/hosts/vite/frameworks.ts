// The little that we must know of frameworks by their names. All else goes by what Vite's config says.
import type { Logger, ResolvedConfig } from 'vite';

interface VitePressConfig {
  readonly mpa?: boolean;
  readonly logger: Logger;
  readonly vite?: { readonly logLevel?: string };
}

export const vitePressIn = (config: ResolvedConfig): VitePressConfig | undefined =>
  (config as { vitepress?: VitePressConfig }).vitepress;

export const isSvelteKit = ({ plugins }: ResolvedConfig): boolean =>
  plugins.some(({ name }) => name === 'vite-plugin-sveltekit-compile');

/** VitePress runs a data loader in Node, and gives the browser only its result. */
export const withoutDataLoader = (path: string, text: string): string => (/\.data\.m?[jt]s$/.test(path) ? '' : text);

/** Where frameworks write code of their own. */
export const GENERATED_FOLDERS = ['.svelte-kit', '.nuxt', '.astro'];

/** Nuxt imports from these by itself, though they lie beside Vite's root. */
export const FOLDERS_BESIDE_ROOT = ['shared', 'layers'];

/** Nuxt's components use what is in these with no import. */
export const AUTO_IMPORTED = /^(\.\.\/)?(shared\/utils|utils|composables)\//;

/** Nuxt runs these as it builds. What they give the browser is in a folder below. */
export const BUILD_MODULES = 'modules/{*.*,*/*.*}';

/** VitePress silences Vite's news, and has a logger for its own. */
export function loggerOf(config: ResolvedConfig): Logger {
  const vitePress = vitePressIn(config);
  return vitePress && !vitePress.vite?.logLevel ? vitePress.logger : config.logger;
}

/** For a build of the server's code that no build of the client's has come with: why none will follow, if we know that. */
export function whyNoClientIn(config: ResolvedConfig): string | undefined {
  if (vitePressIn(config)?.mpa) return 'VitePress builds no client code with "mpa"';
  return isSvelteKit(config) ? 'SvelteKit built no client code, since every page has csr = false' : undefined;
}
