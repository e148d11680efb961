// As much of a Next.js config as we read or add to.
type Alias = false | string | string[] | { readonly browser?: string };

export interface WebpackConfig {
  plugins?: unknown[];
}

export interface NextConfig {
  readonly basePath?: string;
  readonly pageExtensions?: string[];
  readonly instrumentationClientInject?: string[];
  readonly typescript?: { readonly tsconfigPath?: string };
  readonly compiler?: { runAfterProductionCompile?(build: object): unknown };
  readonly turbopack?: {
    readonly rules?: Record<string, unknown>;
    readonly resolveAlias?: Record<string, Alias>;
    readonly resolveExtensions?: string[];
  };
  webpack?(
    config: WebpackConfig,
    build: { dir: string; dev: boolean; isServer: boolean; config: NextConfig },
  ): WebpackConfig;
}

/** The module that we deliver comes by an option that older releases lack. */
export const WHY_UNREACHED =
  'Next.js did not load our module from instrumentationClientInject. That needs Next.js 16.5 or later, and no other plugin may replace the option';
