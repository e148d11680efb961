// Reads the request for a hook that the inspector sends.
import { HOOK_TYPES, PLAIN_HOOK, type SaveRequest, type ValueToSend } from '../../shared/dev-protocol.js';
import { HOOK_KINDS } from '../../shared/hook-text.js';
import { UserError } from '../engine/errors.js';

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';

function isValue(given: Partial<ValueToSend> | null): boolean {
  const [root, ...keys] = Array.isArray(given?.path) ? given.path : [];
  const isKey = (key: unknown): boolean => typeof key === 'string' || Number.isSafeInteger(key);
  return isText(given?.field) && (root === 'result' || root === 'args') && keys.every(isKey);
}

export function parseHookRequest(json: string): SaveRequest {
  let given: SaveRequest | undefined;
  try {
    given = JSON.parse(json);
  } catch {
    // Reported below, with any other fault.
  }
  const isNamed = given && isText(given.name) && (given.kind === PLAIN_HOOK || isText(given.event));
  if (
    given &&
    isNamed &&
    HOOK_KINDS.includes(given.kind) &&
    HOOK_TYPES.includes(given.type) &&
    Array.isArray(given.values)
  ) {
    if (given.values.every(isValue)) return given;
  }
  throw new UserError('That is not a hook that the inspector would ask for. Reload the page, and try again.');
}
