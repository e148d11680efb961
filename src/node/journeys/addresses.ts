// Moves a journey's addresses to the site under test, and keeps that site's address out of the results.

import { withSitesAddress } from '../../shared/detour.js';
import { isRecord, opensPage } from '../../shared/journey-files.js';
import type { Json } from '../../shared/probe.js';
import type { Journey } from './journey.js';

const LOOPBACK = /^(localhost|127\.0\.0\.1|0\.0\.0\.0|\[::1\])$/;

const HOOK_FILE = /(^|\/)(init|pre|post)-hooks\.js$/i;
const ADDON_FILE = /(^|\/)sitehooks\/[\w-]+\.js$/;

/** An address, or a place in a stack, without its query and its line. */
const fileOf = (address: string): string => address.replace(/[?#].*|:\d+$/s, '');

export const isHookFile = (address: string): boolean => HOOK_FILE.test(fileOf(address));
export const isOurFile = (address: string): boolean => isHookFile(address) || ADDON_FILE.test(fileOf(address));

export class Addresses {
  /** Where the journey was recorded. */
  readonly recordedOrigin: string;
  private readonly base: string;
  private readonly replacements: [from: string, to: string][];

  /** `start` is the start page of the site under test. */
  constructor(
    private readonly start: URL,
    { steps }: Journey,
  ) {
    this.recordedOrigin = new URL(steps.find(opensPage)?.url ?? '/', start).origin;
    this.base = start.pathname.replace(/\/[^/]*\.[a-z]+$/i, '').replace(/\/?$/, '/');
    const variables = steps.flatMap((step) => (step.type === 'change' && step.valueFromEnv) || []);
    const hidden = [
      ...variables.map((name) => [process.env[name] ?? '', `<${name}>`] as const),
      [start.origin, '<site>'] as const,
      [start.host, '<host>'] as const,
    ];
    this.replacements = hidden.flatMap(([text, name]) =>
      text ? spellingsOf(text).map((spelling): [string, string] => [spelling, name]) : [],
    );
  }

  /** An address on somebody else's site stays as it is. */
  move(address: string): string {
    const { origin, hostname, pathname, search, hash, href } = new URL(address, this.start);
    if (origin !== this.recordedOrigin && origin !== this.start.origin && !LOOPBACK.test(hostname)) return href;
    const path = `${pathname}/`.startsWith(this.base) ? pathname : this.base + pathname.slice(1);
    const moved = new URL(this.start);
    // A page may have put the dev server's address in a query, as the place to come back to.
    const recorded = new URL(this.recordedOrigin);
    const isOfDevServer = recorded.port && LOOPBACK.test(recorded.hostname) && recorded.origin !== this.start.origin;
    const query = isOfDevServer ? withSitesAddress(search, recorded.host, this.start.origin) : search;
    return Object.assign(moved, { pathname: path, search: query, hash }).href;
  }

  /** Takes out what differs from one server to the next, and the secrets that the journey types. */
  neutral(text: string): string {
    return this.replacements.reduce((result, [from, to]) => result.replaceAll(from, to), text);
  }

  /** Also opens JSON that is inside a string, so that one value in it can vary while the others are held. */
  neutralValue(value: Json): Json {
    if (Array.isArray(value)) return value.map((each) => this.neutralValue(each));
    if (isRecord(value))
      return Object.fromEntries(
        Object.entries(value).map(([key, each]) => [this.neutral(key), this.neutralValue(each)]),
      );
    if (typeof value !== 'string') return value;
    const inside = jsonIn(value);
    return inside ? { '<json>': this.neutralValue(inside) } : this.neutral(value);
  }
}

function spellingsOf(text: string): string[] {
  const inForm = new URLSearchParams({ '': text }).toString().slice(1);
  return [...new Set([text, encodeURIComponent(text), inForm, JSON.stringify(text).slice(1, -1)])];
}

function jsonIn(text: string): Json | undefined {
  try {
    return /^[[{]/.test(text) ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}
