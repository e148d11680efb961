// Says why a site cannot be shown, and what to do about it.
import type { ServerResponse } from 'node:http';
import { MAX_HEADER_BYTES, reply } from '../../dev/http.js';
import { causeOf } from '../../engine/errors.js';
import { forAttribute } from '../../rewrite/escape.js';

export interface Fault {
  readonly title: string;
  readonly cause: string;
  readonly remedy: string;
}

const CERTIFICATE = /CERT|SELF_SIGNED|UNABLE_TO_VERIFY|INVALID_(CA|PURPOSE)/;

export function faultOf(error: unknown, site: URL): Fault {
  const { code = '' } = error as NodeJS.ErrnoException;
  const fault = (title: string, cause: string, remedy: string): Fault => ({
    title,
    cause: `sitehooks could not reach ${site.origin}: ${cause}.`,
    remedy,
  });
  const otherScheme = `If it is at ${site.protocol === 'http:' ? 'https' : 'http'}://${site.host}, give that address.`;
  if (code === 'ECONNREFUSED')
    return fault('The site is down', 'nothing is listening there', "Start your site's server, then reload this page.");
  if (CERTIFICATE.test(code))
    return fault(
      "The site's certificate is not trusted",
      `its certificate is not trusted (${causeOf(error).replace(/[;:] .*/s, '')})`,
      'If the site is your own, run sitehooks dev again with --insecure, or name its authority in NODE_EXTRA_CA_CERTS.',
    );
  if (/^(ENOTFOUND|EAI_AGAIN)$/.test(code))
    return fault('The site was not found', 'no server has that name', 'Check the address, and your hosts file.');
  if (code === 'HPE_HEADER_OVERFLOW')
    return fault(
      "The site's headers are too large",
      `the headers of its answer are over ${MAX_HEADER_BYTES / 1024} KB`,
      'A browser would refuse them too. Switch off what adds them, such as a debug toolbar.',
    );
  if (/^(EPROTO|ERR_SSL_)/.test(code))
    return fault('The site does not answer', 'no HTTPS connection came about', otherScheme);
  return fault('The site does not answer', causeOf(error) || code, `Look at your server's log. ${otherScheme}`);
}

/** The proxy would send the browser back to the very address that it has asked for. */
export const faultOfMove = (site: URL, to: URL): Fault => ({
  title: 'The site is at another address',
  cause: `${site.origin} sends its visitors to ${to.origin}.`,
  remedy: `Run sitehooks dev ${to.origin} instead.`,
});

export function showFault(response: ServerResponse, { title, cause, remedy }: Fault): void {
  const page = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="color-scheme" content="light dark"><title>${title}</title>
<main style="font: 16px/1.5 system-ui; max-width: 36em; margin: 4em auto; padding: 0 1em"><h1>${title}</h1>
<p>${forAttribute(cause)}</p><p>${forAttribute(remedy)}</p></main>`;
  if (response.headersSent) response.destroy();
  else reply(response, 502, page, 'text/html; charset=utf-8');
}
