// Writes a file for GTM's Import Container, in the form of GTM's own exports. Nothing in it depends on the date.
import { createHash } from 'node:crypto';
import { parse } from 'jsonc-parser';
import { isRecord } from '../../shared/journey-files.js';
import { UserError } from '../engine/errors.js';
import { sorted } from './events.js';
import type { Ga4Event } from './ga4-events.js';

const PREFIX = 'sitehooks';
const MAX_NAME_PART = 80;
/** The importer puts the target's own ids in place of these. */
const OWNER = { accountId: '0', containerId: '0' };
const EXPORT_TIME = '2026-01-01 00:00:00';
const FINGERPRINT = String(Date.parse(`${EXPORT_TIME}Z`));
const FOLDER_ID = '1';
/** GTM's built-in trigger "Initialization - All Pages". */
const INITIALIZATION = '2147479573';

const WHERE_TO_FIND = 'It is in GA4, under Admin > Data streams.';
const PLACEHOLDER = /XXXX|YOUR|MEASUREMENT|^G-(.)\1*$/;

export interface ContainerOptions {
  readonly measurementId: string;
  readonly googleTag?: boolean | undefined;
}

/** GTM takes any id that starts with `G-`, and the hits for a wrong one are lost in silence. */
export function measurementIdFrom(given: string | undefined): string {
  const id = given?.trim();
  if (!id)
    throw new UserError(`Give your GA4 measurement id, which starts with G-, as --measurement-id. ${WHERE_TO_FIND}`);
  if (!/^G-[A-Z\d]{4,20}$/.test(id))
    throw new UserError(
      `${JSON.stringify(given)} is no GA4 measurement id, which is G- and about ten capital letters and digits. ${WHERE_TO_FIND}`,
    );
  if (PLACEHOLDER.test(id))
    throw new UserError(`${id} is a placeholder. Give your own measurement id. ${WHERE_TO_FIND}`);
  return id;
}

/**
 * Keeps to the characters that GTM is known to take. An import overwrites by name, so a name depends on nothing
 * but its own text: one that had to change ends in that text's hash, as does one that only capitals tell from another.
 */
function namer(kind: string, texts: string[]): (text: string) => string {
  const firstOfCase = new Map(sorted(texts).map((text) => [text.toLowerCase(), text]));
  return (text) => {
    const safe = text
      .replace(/[^\w.-]+/g, ' ')
      .slice(0, MAX_NAME_PART)
      .trim();
    const isKept = safe === text && firstOfCase.get(text.toLowerCase()) === text;
    const hash = createHash('sha256').update(text, 'utf16le').digest('hex').slice(0, 8);
    return [PREFIX, kind, safe, !isKept && hash].filter(Boolean).join(' - ');
  };
}

const text = (key: string, value: string): object => ({ type: 'TEMPLATE', key, value });
const off = (key: string): object => ({ type: 'BOOLEAN', key, value: 'false' });
const reference = (name: string): string => `{{${name}}}`;

export function containerText(events: Ga4Event[], { measurementId, googleTag }: ContainerOptions): string {
  let lastId = Number(FOLDER_ID);
  const entity = (idKey: string, name: string, type: string, details: object): Record<string, unknown> => ({
    ...OWNER,
    [idKey]: String(++lastId),
    name,
    type,
    ...details,
    fingerprint: FINGERPRINT,
    parentFolderId: FOLDER_ID,
  });
  const variableOf = (name: string, type: string, parameter: object[]): object =>
    entity('variableId', name, type, { parameter, formatValue: {} });
  const tagOf = (name: string, type: string, triggerId: unknown, parameter: object[]): object =>
    entity('tagId', name, type, {
      parameter,
      firingTriggerId: [triggerId],
      tagFiringOption: 'ONCE_PER_EVENT',
      monitoringMetadata: { type: 'MAP' },
      // A tag that requires consent is skipped for good, while this one holds its hit until consent is known.
      consentSettings: { consentStatus: 'NOT_SET' },
    });

  const keys = sorted(events.flatMap(({ parameters }) => parameters.map(({ key }) => key)));
  const names = events.map(({ name }) => name);
  const [variableName, triggerName, tagName] = [namer('DLV', keys), namer('Event', names), namer('GA4', names)];
  const idName = `${PREFIX} - GA4 ID`;

  const variable = [
    variableOf(idName, 'c', [text('value', measurementId)]),
    ...keys.map((key) =>
      variableOf(variableName(key), 'v', [
        { type: 'INTEGER', key: 'dataLayerVersion', value: '2' },
        off('setDefaultValue'),
        text('name', key),
      ]),
    ),
  ];
  const trigger = names.map((name) =>
    entity('triggerId', triggerName(name), 'CUSTOM_EVENT', {
      customEventFilter: [{ type: 'EQUALS', parameter: [text('arg0', reference('_event')), text('arg1', name)] }],
    }),
  );
  const tag = events.map(({ name, parameters }, index) => {
    const list = parameters.map((parameter) => ({
      type: 'MAP',
      map: [text('parameter', parameter.name), text('parameterValue', reference(variableName(parameter.key)))],
    }));
    return tagOf(tagName(name), 'gaawe', trigger[index]?.triggerId, [
      off('sendEcommerceData'),
      off('enhancedUserId'),
      ...(list.length ? [{ type: 'LIST', key: 'eventSettingsTable', list }] : []),
      text('eventName', name),
      text('measurementIdOverride', reference(idName)),
    ]);
  });
  if (googleTag)
    tag.push(tagOf(`${PREFIX} - Google tag`, 'googtag', INITIALIZATION, [text('tagId', reference(idName))]));

  const path = 'accounts/0/containers/0';
  const containerVersion = {
    path: `${path}/versions/0`,
    ...OWNER,
    containerVersionId: '0',
    container: {
      path,
      ...OWNER,
      name: PREFIX,
      publicId: 'GTM-XXXXXXX',
      usageContext: ['WEB'],
      fingerprint: FINGERPRINT,
    },
    tag,
    trigger,
    variable,
    folder: [{ ...OWNER, folderId: FOLDER_ID, name: PREFIX, fingerprint: FINGERPRINT }],
    fingerprint: FINGERPRINT,
  };
  return `${JSON.stringify({ exportFormatVersion: 2, exportTime: EXPORT_TIME, containerVersion }, null, 2)}\n`;
}

/** A file that GTM itself has exported has the container's real ids. */
export function isOurContainer(written: string): boolean {
  const container: unknown = parse(written)?.containerVersion?.container;
  return isRecord(container) && container.name === PREFIX && container.accountId === OWNER.accountId;
}
