// The addresses that `sitehooks test` keeps a page from reaching.
import { VENDORS, type VendorRequest } from './addons.js';

/** Google's and New Relic's collectors, and the hosts of their scripts. Each includes its subdomains. */
export const VENDOR_HOSTS = [
  'google-analytics.com',
  'analytics.google.com',
  'googletagmanager.com',
  'googleadservices.com',
  'googlesyndication.com',
  'doubleclick.net',
  'merchant-center-analytics.goog',
  'nr-data.net',
  'js-agent.newrelic.com',
];

/** A site may serve these from a host of its own too, and then only the id in the query tells them apart. */
const GOOGLE_ID = /^(GTM|GT|G|UA|AW|DC)-\w/;
const GOOGLE_SCRIPT = /\/(gtm\.js|gtag\/js|gtag\/destination)$/;
const GOOGLE_PATH = /\/mp\/collect$|^\/pagead\//;

export interface Address {
  readonly hostname: string;
  readonly pathname: string;
  readonly searchParams: { get(name: string): string | null };
}

export function isVendorAddress({ hostname, pathname, searchParams: query }: Address): boolean {
  const has = (key: string): boolean => query.get(key) !== null;
  const fits = ({ address, queries = [[]] }: VendorRequest): boolean =>
    address.test(hostname + pathname) && queries.some((keys) => keys.every(has));
  return (
    VENDORS.some(({ requests }) => requests.some(fits)) ||
    VENDOR_HOSTS.some((host) => `.${hostname}`.endsWith(`.${host}`)) ||
    GOOGLE_PATH.test(pathname) ||
    GOOGLE_ID.test(query.get(GOOGLE_SCRIPT.test(pathname) ? 'id' : 'tid') ?? '')
  );
}
