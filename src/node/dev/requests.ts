// Reads the requests that the inspector sends.
import {
  type Condition,
  type Handler,
  type HandlerQuestion,
  HOOK_TYPES,
  PLAIN_HOOK,
  type SaveRequest,
  TIMINGS,
  type ValueToSend,
} from '../../shared/dev-protocol.js';
import { HOOK_KINDS } from '../../shared/hook-text.js';
import { UserError } from '../engine/errors.js';

const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';

function isStep(step: unknown): boolean {
  if (typeof step !== 'object' || !step) return typeof step === 'string' || Number.isSafeInteger(step);
  return typeof ('get' in step ? step.get : (step as { named?: unknown }).named) === 'string';
}

function isPath(given: unknown): boolean {
  const [root, ...steps] = Array.isArray(given) ? given : [];
  return (root === 'result' || root === 'args') && steps.every(isStep);
}

const isConditionOrNone = (given: Partial<Condition> | null | undefined): boolean =>
  given === undefined || (isPath(given?.path) && typeof given?.is === 'string');

const isValue = (given: Partial<ValueToSend> | null): boolean =>
  isText(given?.field) && isPath(given?.path) && isConditionOrNone(given?.only);

const isHook = ({ name, kind, event, type, values, timing, only, pooledEvent }: SaveRequest): boolean =>
  isText(name) &&
  HOOK_KINDS.includes(kind) &&
  (kind === PLAIN_HOOK || isText(event)) &&
  HOOK_TYPES.includes(type) &&
  Array.isArray(values) &&
  values.every(isValue) &&
  (timing === undefined || TIMINGS.includes(timing)) &&
  isConditionOrNone(only) &&
  (pooledEvent === undefined || Number.isSafeInteger(pooledEvent));

const isHandler = (given: Partial<Handler> | null): boolean =>
  typeof given?.code === 'string' && (given.addedBy === undefined || typeof given.addedBy === 'string');

function parse<Request>(json: string, isValid: (given: Request) => boolean, noun: string): Request {
  try {
    const given = JSON.parse(json);
    if (isValid(given)) return given;
  } catch {
    // Reported below, with any other fault.
  }
  throw new UserError(`That is not ${noun} that the inspector would ask for. Reload the page, and try again.`);
}

export const parseHookRequest = (json: string): SaveRequest => parse(json, isHook, 'a hook');

export const parseHandlerQuestion = (json: string): HandlerQuestion =>
  parse(json, ({ handlers, loaded }) => handlers.every(isHandler) && loaded.every(isText), 'a list of handlers');

export const parseFileRequest = (json: string): { file: string } => parse(json, ({ file }) => isText(file), 'a file');
