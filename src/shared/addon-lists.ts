// What production pages need to know of the add-ons. Each export must be plain data: the build puts the values in
// place of this file, so that a visitor does not load the descriptions that they are made from.
import { ADDONS, VENDORS, type VendorName, type VendorRequest } from './addons.js';

export const VENDOR_NAMES: VendorName[] = VENDORS.map(({ name }) => name);

export const VENDOR_REQUESTS: VendorRequest[] = VENDORS.flatMap(({ requests }) => requests);

/** The add-ons' settings are here too, since they may be given before their add-on has loaded. */
export const SETTING_KEYS: string[] = ['phases', 'consent', 'redact', 'neverRedact', ...VENDOR_NAMES, 'debug'];

/** Each add-on's functions, by their paths from `hooks`, such as `addFilter` and `gtm.track`. */
export const PATHS_BY_ADDON: Record<string, readonly string[]> = Object.fromEntries(
  ADDONS.map(({ name, members, vendor }) => [
    name,
    vendor ? [vendor.sendMethod, ...vendor.hookMethods].map((method) => `${name}.${method}`) : members,
  ]),
);

/** The path from `hooks` to the function that each global is. */
export const PATHS_BY_GLOBAL: Record<string, string> = Object.fromEntries(
  ADDONS.flatMap(({ name, globals, vendor }) => globals.map((global) => [global, `${name}.${vendor?.sendMethod}`])),
);

export const REPLAYED_MEMBERS: string[] = ADDONS.flatMap(({ replayed }) => replayed);

/** These work on every site. The toolbox has them, and inspector.js has the toolbox. */
export const CONSOLE_TOOLS: string[] = ['explain', 'diagnose', 'list'];
