/** The agent has its own use for these names. */
const RESERVED = [
  'level',
  'message',
  'log',
  'msg',
  'timestamp',
  'eventType',
  'actionName',
  'appId',
  'accountId',
  'pageUrl',
  'currentUrl',
  'referrerUrl',
  'timeSinceLoad',
  'browserWidth',
  'browserHeight',
];

/** What a field is called in New Relic. */
export const attributeNameOf = (key: string): string => (RESERVED.includes(key) ? `site.${key}` : key);
