// Turns what the browser and the probe tell into an observation.
import type { Request, Response } from 'playwright-core';
import { isVendorAddress } from '../../../shared/collectors.js';
import { isRecord } from '../../../shared/journey-files.js';
import type { Json, Note, View } from '../../../shared/probe.js';
import { withoutQuery } from '../../rewrite/urls.js';
import { isHookFile, isOurFile } from '../addresses.js';
import type { Entry, Fault, Observation } from './observation.js';
import { frameOf } from './traffic.js';
import { isEmptyPage, type Visit } from './visit.js';

/** The other requests fetch files, and how often a browser does that is its own affair. */
const COUNTED_TYPES = ['document', 'fetch', 'xhr', 'ping'];
const MAX_BODY = 100_000;
const CALLBACK_KEYS = ['eventCallback', 'event_callback', 'eventTimeout'];

type Fields = Record<string, Json>;

function asGtmMessage(body: Json): Fields {
  const { event = null, ...fields } = body as Fields;
  return {
    name: event,
    fields: Object.fromEntries(Object.entries(fields).filter(([key]) => !CALLBACK_KEYS.includes(key))),
  };
}

/** The outbox has a call of the agent, as its method and then its arguments. */
function asAgentMessage(body: Json): Fields {
  if (!Array.isArray(body)) return { name: null, fields: body };
  const [method = null, name = null, options = {}] = body;
  const { customAttributes, ...others } = options as Fields;
  return { method, name, fields: { ...others, ...(isRecord(customAttributes) && customAttributes) } };
}

function fieldsOf(query: URLSearchParams): Fields {
  return Object.fromEntries([...query.keys()].map((key) => [key, query.getAll(key).join('\n')]));
}

function bodyOf(text: string): Json {
  const [boundary] = /^--\S+/.exec(text) ?? [];
  if (boundary) return text.replaceAll(boundary, '--');
  return /^[^\s={[]+=\S*$/.test(text) ? fieldsOf(new URLSearchParams(text)) : text;
}

export class Observer {
  step = 0;
  readonly seen: Observation = {
    texts: [],
    site: [],
    messages: [],
    runs: [],
    added: [],
    faults: [],
    warnings: new Set(),
    screenshots: new Map(),
  };
  private readonly pages: (Note & { type: 'page' })[] = [];
  private readonly fetchedFiles = new Set<string>();
  private readonly failedFiles = new Set<string>();
  private readonly messagesById = new Map<string, { entry: Entry; hasGone: boolean }>();

  constructor(private readonly visit: Visit) {
    const { context } = visit;
    context.on('request', (request) => this.onRequest(request));
    context.on('response', (response) => this.onResponse(response));
    context.on('requestfailed', (request) => {
      const cause = request.failure()?.errorText ?? '';
      if (cause !== 'net::ERR_ABORTED') this.noteFailedFile(request.url(), cause);
    });
    context.on('weberror', (error) => this.addToSite('error', error.error().message));
    context.on('dialog', (dialog) => {
      this.addToSite('dialog', dialog.message());
      dialog.accept(dialog.defaultValue()).catch(() => {});
    });
    context.on('console', (message) => {
      const [, ours] = /^\[sitehooks\] (.*)/.exec(message.text()) ?? [];
      if (ours) this.seen.warnings.add(this.shown(ours));
    });
  }

  get hasSeenPage(): boolean {
    return this.pages.length > 0;
  }

  addFault(fault: Fault): void {
    const isKnown = this.seen.faults.some(({ message, place }) => message === fault.message && place === fault.place);
    if (!isKnown) this.seen.faults.push(fault);
  }

  addViews(views: View[]): void {
    this.seen.texts.push(views.flatMap(({ lines }) => lines.map((line) => this.visit.addresses.neutral(line))));
    const stored: Fields = Object.assign({}, ...views.map(({ storage }) => storage));
    for (const [name, value] of Object.entries(stored))
      this.seen.site.push({
        step: this.step,
        topic: 'storage',
        value: this.visit.addresses.neutralValue({ name, value }),
      });
  }

  addNotes(notes: Note[]): void {
    for (const note of notes) this.addNote(note);
  }

  /** A site may keep us off some pages, such as a login, so only a journey that never meets us is at fault. */
  checkBootstrap(): void {
    const hasMetUs = this.pages.some(({ bootstrap }) => bootstrap === 'present');
    const lacking = this.pages.filter(({ bootstrap }) => bootstrap !== 'present');
    const [first] = lacking;
    if (hasMetUs) {
      for (const page of this.visit.errorPages) this.seen.warnings.add(`${page}.`);
      for (const { address } of lacking.filter((page) => this.shown(page.address).startsWith('/')))
        this.seen.warnings.add(`${this.shown(address)} has no bootstrap, so no hook runs there.`);
      return;
    }
    const page = first ? this.shown(first.address) : 'The page';
    const [errorPage] = this.visit.errorPages;
    const message =
      first?.bootstrap === 'too-old'
        ? `${page} has the bootstrap and add-ons of 0.1.0, which cannot be watched. Run sitehooks init again.`
        : errorPage
          ? `${errorPage}, with no bootstrap. Check the address. For a folder, see --base and --spa.`
          : `${page} has no sitehooks bootstrap, so no hook can run. Publish what sitehooks build makes, or add the include or the snippet, and allow it in the CSP.`;
    this.addFault({ kind: 'bootstrap', step: first?.step ?? 1, message });
  }

  private shown(text: string): string {
    return this.visit.addresses.neutral(text).replaceAll('<site>', '');
  }

  private addToSite(topic: string, value: Json, step = this.step): void {
    this.seen.site.push({ step, topic, value: this.visit.addresses.neutralValue(value), mayDrift: true });
  }

  private addNote(note: Note): void {
    const { step } = note;
    if (note.type === 'page' && !isEmptyPage(note.address)) this.pages.push(note);
    if (note.type === 'added') this.seen.added.push(note.hook);
    if (note.type === 'ran') this.seen.runs.push(note);
    if (note.type === 'message') this.addMessage(note);
    if (note.type === 'push') this.addToSite('dataLayer', note.entry, step);
    if (note.type === 'request') this.addRequest(note.method, note.address, note.body, step);
    if (note.type === 'threw') {
      const message = `A hook on "${note.hook.target}" threw: ${this.shown(note.error)}`;
      this.addFault({ kind: 'hook-threw', step, message, place: note.hook.place });
    }
    if (note.type === 'script' && !note.error) this.noteFailedFile(note.address, 'the browser refused it');
    if (note.type === 'script' && note.error && isHookFile(note.address)) {
      const message = `A hook file did not load to its end: ${this.shown(note.error)}`;
      this.addFault({ kind: 'hook-file', step, message, place: note.address });
    }
  }

  /** A message that was held and then went counts once, in the step where it went. */
  private addMessage({ id, step, to, body, status, hook, isUntimed }: Note & { type: 'message' }): void {
    const earlier = this.messagesById.get(id);
    if (earlier?.hasGone) return;
    if (earlier) this.seen.messages.splice(this.seen.messages.indexOf(earlier.entry), 1);
    const message = { ...(to === 'gtm' ? asGtmMessage(body) : asAgentMessage(body)), ...(status && { status }) };
    const value = this.visit.addresses.neutralValue(message);
    const entry = { step, topic: to, value, mayDrift: isUntimed, from: hook?.target, place: hook?.place };
    this.messagesById.set(id, { entry, hasGone: !status });
    this.seen.messages.push(entry);
  }

  private addRequest(method: string, address: string, body: string, step = this.step): void {
    const { origin, pathname, searchParams, search } = new URL(address);
    const parts = { ...(search && { query: fieldsOf(searchParams) }), ...(body && { body: bodyOf(body) }) };
    this.addToSite('request', { name: `${method.toUpperCase()} ${origin}${pathname}`, ...parts }, step);
  }

  private onRequest(request: Request): void {
    const address = request.url();
    const frame = frameOf(request);
    const isInOthersFrame =
      frame?.parentFrame() && /^http/.test(frame.url()) && !this.shown(frame.url()).startsWith('/');
    const isOurs = isOurFile(address) || isEmptyPage(address) || isVendorAddress(new URL(address));
    // The browser asks for a tab's icon when it pleases.
    if (!/^http/.test(address) || isOurs || isInOthersFrame || request.resourceType() === 'other') return;
    if (!COUNTED_TYPES.includes(request.resourceType()) && this.fetchedFiles.has(address)) return;
    this.fetchedFiles.add(address);
    this.addRequest(request.method(), address, request.postData()?.slice(0, MAX_BODY) ?? '');
  }

  private onResponse(response: Response): void {
    if (response.status() >= 400) this.noteFailedFile(response.url(), `the server answered ${response.status()}`);
    else if (response.ok() && response.headers()['content-type']?.includes('html'))
      this.noteFailedFile(response.url(), 'the server answered with a page');
  }

  private noteFailedFile(address: string, cause: string): void {
    const file = withoutQuery(this.shown(address));
    if (!isOurFile(file) || this.failedFiles.has(file)) return;
    this.failedFiles.add(file);
    const message = `${file} did not load: ${cause}. Check that it is published, and allowed by the CSP.`;
    this.addFault({ kind: 'hook-file', step: this.step, message });
  }
}
