// We renew an `integrity` hash in a page, but not one that code sets: that code may be hashed or signed in its turn.

import type { RewrittenScript } from './rewrite-scripts.js';
import type { Survey } from './survey.js';

const MANIFEST = /\.(json|importmap)$/i;

export function integrityWarnings(
  { site, texts, scriptAt }: Survey,
  rewritten: Map<string, RewrittenScript>,
): string[] {
  if (!rewritten.size) return [];
  const scripts = new Map(texts.map((text) => [scriptAt.get(text.at) ?? text, text]));
  const manifests = [...site.files.values()]
    .filter(({ path }) => MANIFEST.test(path))
    .map((file) => ({ label: file.label, read: () => file.read().toString() }));

  return [...scripts.values(), ...manifests].flatMap(({ label, read }) => {
    const text = read();
    if (!/sha(256|384|512)-/.test(text)) return [];
    const unescaped = text.replaceAll('\\/', '/');
    return [...rewritten].flatMap(([path, { renewals }]) => {
      const [, current] = [...renewals()].find(([old]) => unescaped.includes(old)) ?? [];
      return current
        ? `${path} changed, and ${label} holds its old integrity hash, so a browser will refuse it. Change that hash to ${current}, or compute it after this build.`
        : [];
    });
  });
}
