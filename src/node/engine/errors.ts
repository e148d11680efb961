/** A fault that the user can mend. Its message is printed without a stack. */
export class UserError extends Error {
  /** `warnings` are printed ahead of it, since one of them may be its cause. */
  constructor(
    message: string,
    readonly warnings: string[] = [],
  ) {
    super(message);
  }
}

const CAUSES: Record<string, string> = {
  ENOENT: 'it does not exist, or is a link to something that does not',
  EACCES: 'permission was denied',
  EPERM: 'permission was denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is a file',
  EEXIST: 'a file is in the way',
  ELOOP: 'it is a link that leads to itself',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** Runs a file operation, and names the file if it fails. */
export function onFile<Result>(verb: 'read' | 'write', path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(`Cannot ${verb} ${path}: ${causeOf(error)}. Mend or remove it, then run the command again.`);
  }
}
