/** Why a step could not be done. Its message is a whole sentence or two, for the user. */
export class StepError extends Error {}

export const seconds = (ms: number): string => `${Math.round(ms / 100) / 10} s`;

/** For calls into a page, which never return if its script is in an endless loop. */
export async function answeredWithin<Result>(ms: number, call: Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const hang = new Promise<never>((_, reject) => {
    const message = `Timeout: the page did not answer for ${seconds(ms)}. A script may be in an endless loop.`;
    timer = setTimeout(() => reject(new StepError(message)), ms);
  });
  try {
    return await Promise.race([call, hang]);
  } finally {
    clearTimeout(timer);
  }
}
