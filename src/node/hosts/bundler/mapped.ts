// A rewritten module, in the form that a loader gives it.
import type { EditedModule } from '../../engine/seam.js';
import { shiftMap } from '../../rewrite/shift-map.js';

/** `inputMap` is the map that the module came with, if any. */
export function mapOf({ output, insertions }: EditedModule, path: string, inputMap?: unknown): object {
  return JSON.parse(
    inputMap
      ? shiftMap(typeof inputMap === 'string' ? inputMap : JSON.stringify(inputMap), output.original, [], insertions)
      : output.generateMap({ source: path, includeContent: true, hires: 'boundary' }).toString(),
  );
}
