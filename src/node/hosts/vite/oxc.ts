// Oxc, which compiles TypeScript for Vite 8, finds `super(…)` only among a constructor's own statements.
import type { ResolvedConfig } from 'vite';
import type { SetAfterSuper } from '../../rewrite/scan/types.js';

const PROBE = 'class Probe extends Object { field = 1; constructor() { (() => super())(); } }';
const SETS_FIELD_FIRST = /this\.field\b.*\bsuper\(/s;

/** Whether fields stay where they are written depends on the file's tsconfig, which Vite knows best how to read. */
async function misplacesFields(path: string, config: ResolvedConfig): Promise<boolean> {
  try {
    const { transformWithOxc } = await import('vite');
    const { code } = await transformWithOxc(PROBE, path, { ...config.oxc, lang: 'ts' }, undefined, config);
    return SETS_FIELD_FIRST.test(code);
  } catch {
    return true; // A plain `super(…)` is safe with any compiler.
  }
}

export async function misplacedByOxc(path: string, config: ResolvedConfig): Promise<SetAfterSuper[]> {
  return (await misplacesFields(path, config)) ? ['parameter properties', 'fields'] : ['parameter properties'];
}
