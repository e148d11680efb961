// Which add-ons a text needs, going by its words alone. A wrong yes costs only bytes.
import { ADDONS, type AddonDescription } from '../../../shared/addons.js';

export const EVERY_ADDON: string[] = ADDONS.map(({ name }) => name);

const ownerOf = (namesOf: (addon: AddonDescription) => readonly string[]): Map<string, string> =>
  new Map(ADDONS.flatMap((addon) => namesOf(addon).map((name) => [name, addon.name])));

export const ADDON_OF_MEMBER = ownerOf(({ members }) => members);
export const ADDON_OF_GLOBAL = ownerOf(({ globals }) => globals);
export const ADDON_OF_TARGET = ownerOf(({ targets }) => targets);

/** A plugin is handed the whole of `hooks`, under a name of its own. */
export const HANDS_HOOKS_ON = 'plugins';

const GLOBAL = new RegExp(`\\b(${[...ADDON_OF_GLOBAL.keys()].join('|')})\\b`, 'g');
const MEMBER = /\bhooks\s*\??\.\s*(\w+)/g;
const TARGET = /\baddAction(?:EX)?\s*\(\s*['"`]([^'"`]+)/g;
/** A name such as `addFilter` is ours on whatever object, in a text that speaks of hooks. One such as `list` is not. */
const TELLING_MEMBER = new RegExp(
  `\\b(${[...ADDON_OF_MEMBER.keys()].filter((name) => /[A-Z]/.test(name)).join('|')})\\b`,
  'g',
);

const found = (text: string, pattern: RegExp, owners: Map<string, string>): string[] =>
  [...text.matchAll(pattern)].flatMap(([, name = '']) => owners.get(name) ?? []);

export const mentionsAddonGlobal = (text: string): boolean => text.search(GLOBAL) >= 0;

const byMembers = (text: string): string[] =>
  /\bhooks\b/.test(text)
    ? [
        ...found(text, MEMBER, ADDON_OF_MEMBER),
        ...found(text, TELLING_MEMBER, ADDON_OF_MEMBER),
        ...found(text, TARGET, ADDON_OF_TARGET),
      ]
    : [];

/** For markup, and for a script that is not parsed. */
export function addonsMentionedIn(text: string): string[] {
  const names = new Set([...byMembers(text), ...found(text, GLOBAL, ADDON_OF_GLOBAL)]);
  const hasComputedMember = /\bhooks(\?\.)?\[/.test(text);
  return hasComputedMember || names.has(HANDS_HOOKS_ON) ? EVERY_ADDON : [...names];
}

/** Those that a script cannot wait for, since no stand-in can hold its calls. */
export function addonsUsedAtOnceIn(source: string): string[] {
  const names = byMembers(source);
  const used = ADDONS.filter(({ name, isHeldByStandIns }) => !isHeldByStandIns && names.includes(name));
  return used.flatMap(({ name, needs }) => [name, ...needs]);
}
