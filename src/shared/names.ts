// The parts of a hook's name, as in `js/app.js#get Theme.prototype.mode~2` or `initCart.click@#save`.
export interface NameParts {
  readonly file: string | undefined;
  readonly accessor: string | undefined;
  /** Its steps, with dots between. */
  readonly path: string;
  /** Which of the file's functions of that name, counted from 1. */
  readonly ordinal: number | undefined;
}

/** The `#` of a private member follows a dot, a space or nothing, and that of a selector follows a listener's `@`. */
const QUALIFIED = /^((?:(?!\w@).)*[^. ])#(.+?)(?:~(\d+))?$/;
const WITH_ACCESSOR = /^(?:([gs]et) )?(.*)$/s;
const LISTENED_TO = /(\w@)(.*)/s;

/** An event (`cart:updated`), a name with its file (`app.js#render`), a getter, a setter, a listener and `*` are not on `window`. */
export const NOT_A_PATH = /[:#*]|^[gs]et |\w@/;

export const isListenerName = (name: string): boolean => LISTENED_TO.test(name);

/** The dots of a listener's selector are no steps, so in a path they become a dot of another kind. */
export const asPath = (name: string): string =>
  name.replace(LISTENED_TO, (_, start: string, subject: string) => start + subject.replaceAll('.', '\u2024'));

export const isEventName = (name: string): boolean =>
  name.includes(':') && !name.includes('#') && !isListenerName(name);

/** Whether the run time would look for it on `window`. */
export const isWindowPath = (name: string): boolean => !NOT_A_PATH.test(name);

export function splitName(name: string): NameParts {
  const [, file, rest = name, ordinal] = QUALIFIED.exec(name) ?? [];
  const [, accessor, path = ''] = WITH_ACCESSOR.exec(rest) ?? [];
  return { file, accessor, path: asPath(path), ordinal: ordinal ? Number(ordinal) : undefined };
}
