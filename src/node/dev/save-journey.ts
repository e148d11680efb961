// Writes the steps that led to a saved hook as a new journey. No file is ever written over.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PLAIN_HOOK, type SavedFiles, type SaveRequest } from '../../shared/dev-protocol.js';
import { acceptedFileOf, faultInStep, JOURNEYS_FOLDER, opensPage } from '../../shared/journey-files.js';
import { onFile, UserError } from '../engine/errors.js';
import { pathFrom } from '../engine/paths.js';

const MAX_NAME_LENGTH = 60;

/** As `sitehooks test` looks: in the working directory, unless only the site has such a folder. */
function folderFor(hooksFolder: string): string {
  const inSite = join(dirname(hooksFolder), JOURNEYS_FOLDER);
  return !existsSync(JOURNEYS_FOLDER) && existsSync(inSite) ? inSite : JOURNEYS_FOLDER;
}

/** Gives the file's path, as a message would name it. */
function write({ kind, name, event, steps }: SaveRequest, hooksFolder: string): string {
  if (!Array.isArray(steps) || steps.some(faultInStep) || !steps.some(opensPage))
    throw new UserError("Your steps could not be noted. Record them with Chrome DevTools' Recorder instead.");
  const title = kind === PLAIN_HOOK ? name : event;
  const words = title.toLowerCase().match(/[a-z\d]+/g) ?? ['journey'];
  const stem = join(folderFor(hooksFolder), words.join('-').slice(0, MAX_NAME_LENGTH));
  let path = `${stem}.json`;
  for (let number = 2; existsSync(path) || existsSync(acceptedFileOf(path)); number++) path = `${stem}-${number}.json`;
  const label = pathFrom('.', path);
  onFile('write', label, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `${JSON.stringify({ title, steps }, null, 2)}\n`, { flag: 'wx' });
  });
  return label;
}

/** The hook has been saved by now, so a fault here is told, and not thrown. */
export function saveJourney(request: SaveRequest, hooksFolder: string): Omit<SavedFiles, 'file'> {
  try {
    return { journey: write(request, hooksFolder) };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { journeyFault: error.message };
  }
}
