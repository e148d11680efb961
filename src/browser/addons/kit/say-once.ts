// For faults that would otherwise be printed at every call.
import { report, warn } from '../../core/report.js';

const MAX_REMEMBERED = 200;
const said = new Set<string>();

function isNew(message: string): boolean {
  if (said.has(message) || said.size >= MAX_REMEMBERED) return false;
  said.add(message);
  return true;
}

export function reportOnce(message: string, ...details: unknown[]): void {
  if (isNew(message)) report(message, ...details);
}

export function warnOnce(message: string): void {
  if (isNew(message)) warn(message);
}
