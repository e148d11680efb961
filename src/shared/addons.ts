// The one description of each add-on. Whatever lists add-ons or vendors is made from it.

/** One kind of request that a vendor's own script makes. */
export interface VendorRequest {
  /** Is matched against the host and the path together. */
  readonly address: RegExp;
  /** Where the address alone could be a site's own, the query must have every key of one of these. */
  readonly queries?: readonly (readonly string[])[];
}

/** An adapter has one member of `hooks` and one group of settings, both under the add-on's name. */
export interface VendorDescription {
  /** What people call it. */
  readonly label: string;
  /** What its `track` sends, as the inspector's form names it. */
  readonly tracks: string;
  /** The method that sends one message. The add-on's global is this method. */
  readonly sendMethod: string;
  /** The methods that add a hook to their first argument. `track` is always one. */
  readonly hookMethods: readonly string[];
  /** What the inspector's Copy button writes, where that is not `track`. */
  readonly copied?: { readonly method: string; readonly options: readonly string[] };
  readonly requests: readonly VendorRequest[];
}

export interface AddonDescription {
  /** Its code is in `src/browser/addons/<name>/`, and its file is `dist/<name>.js`. */
  readonly name: string;
  /** The members of `hooks` that it provides. */
  readonly members: readonly string[];
  /** What it puts on `window`. With `defer`, the stand-ins hold each call of these. */
  readonly globals: readonly string[];
  /** The targets whose hooks run only with it. */
  readonly targets: readonly string[];
  /** The other add-ons that must come with it. */
  readonly needs: readonly string[];
  /** Whether, with `defer`, the stand-ins lose nothing of a call of its members. If not, early code needs it inline. */
  readonly isHeldByStandIns: boolean;
  /** Those of its members whose early call is still of use when the stand-ins make it late. */
  readonly replayed: readonly string[];
  readonly vendor?: VendorDescription;
}

const DESCRIPTIONS = [
  {
    name: 'plugins',
    members: ['use', 'plugin'],
    globals: [],
    targets: [],
    needs: ['toolbox'],
    isHeldByStandIns: false,
    replayed: ['use'],
  },
  {
    name: 'toolbox',
    members: [
      ...['addFilter', 'addAround', 'addErrorAction', 'deprecate', 'doAction', 'doActionAsync'],
      ...['applyFilters', 'applyFiltersAsync', 'setPriority', 'pause', 'resume', 'list', 'explain', 'diagnose'],
      ...['removeAction', 'removeAllActions', 'hasAction', 'didAction', 'doingAction', 'currentAction'],
      ...['removeFilter', 'removeAllFilters', 'hasFilter', 'didFilter', 'doingFilter', 'currentFilter'],
    ],
    globals: [],
    targets: ['*', 'hooks:added', 'hooks:removed', 'hooks:error'],
    needs: [],
    isHeldByStandIns: false,
    replayed: ['addFilter', 'addAround', 'addErrorAction', 'deprecate', 'doAction', 'doActionAsync'],
  },
  {
    name: 'gtm',
    members: ['gtm'],
    globals: ['fireGTMTag'],
    targets: [],
    needs: [],
    isHeldByStandIns: true,
    replayed: ['gtm'],
    vendor: {
      label: 'GTM',
      tracks: 'GTM event',
      sendMethod: 'fire',
      hookMethods: ['track'],
      requests: [
        { address: /^([^/]+\.)?(googletagmanager|google-analytics|analytics\.google)\.com\// },
        // Under Google's first-party gateway, these end a path on the site's own origin.
        { address: /\/((g|ccm|rmkt)\/collect|(ga|ag)\/g\/c)$/ },
      ],
    },
  },
  {
    name: 'newrelic',
    members: ['newrelic'],
    globals: ['nrLog'],
    targets: [],
    needs: [],
    isHeldByStandIns: false,
    replayed: ['newrelic'],
    vendor: {
      label: 'New Relic',
      tracks: 'New Relic action',
      sendMethod: 'send',
      hookMethods: ['log', 'track', 'errors'],
      // New Relic's default verbosity drops anything below `warn`.
      copied: { method: 'log', options: [`level: 'warn'`] },
      // The agent's collector may be behind a proxy, so it is known by its path and its query together.
      requests: [
        {
          address: /\/(1|rum\/\d+)\/[^/]+$|\/browser\/(logs|blobs)$/,
          queries: [['browser_monitoring_key'], ['a', 'v', 't'], ['a', 'sa']],
        },
      ],
    },
  },
] as const satisfies readonly AddonDescription[];

export type AddonName = (typeof DESCRIPTIONS)[number]['name'];
export type VendorName = Extract<(typeof DESCRIPTIONS)[number], { vendor: object }>['name'];

/** In the order in which they are put on a page. */
export const ADDONS: readonly (AddonDescription & { readonly name: AddonName })[] = DESCRIPTIONS;

export const VENDORS: readonly (VendorDescription & { readonly name: VendorName })[] = ADDONS.flatMap(
  ({ name, vendor }) => (vendor ? { name: name as VendorName, ...vendor } : []),
);

/**
 * The files that make `addons.js` for a site that uses only these add-ons, by their paths in the package.
 * A part is `dist/<name>.js` without the support for 0.1.0's bootstrap, which a visitor of such a site never needs.
 */
export const filesToJoin = (used: readonly string[]): string[] => [
  ...ADDONS.filter(({ name }) => used.includes(name)).map(({ name }) => `dist/parts/${name}.js`),
  'dist/on-demand.js',
];
