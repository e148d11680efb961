// The parts of a hook's name, as in `js/app.js#get Theme.prototype.mode~2`.
export interface NameParts {
  readonly file: string | undefined;
  readonly accessor: string | undefined;
  readonly path: string;
  /** Which of the file's functions of that name, counted from 1. */
  readonly ordinal: number | undefined;
}

/** The `#` of a private member follows a dot, a space or nothing. */
const QUALIFIED = /^(.*[^. ])#(.+?)(?:~(\d+))?$/;
const WITH_ACCESSOR = /^(?:([gs]et) )?(.*)$/s;

export function splitName(name: string): NameParts {
  const [, file, rest = name, ordinal] = QUALIFIED.exec(name) ?? [];
  const [, accessor, path = ''] = WITH_ACCESSOR.exec(rest) ?? [];
  return { file, accessor, path, ordinal: ordinal ? Number(ordinal) : undefined };
}
