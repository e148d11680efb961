// Remembers what was made of each file until the file changes, so that a dev server reads again only what it must.
export class FileCache<Value> {
  private readonly entries = new Map<string, { stamp: string; value: Value }>();

  get(path: string, stamp: string, make: () => Value): Value {
    const entry = this.entries.get(path);
    if (entry?.stamp === stamp) return entry.value;
    const value = make();
    this.entries.set(path, { stamp, value });
    return value;
  }
}
