import { readdirSync, readFileSync } from 'node:fs';

export interface Example {
  readonly file: string;
  readonly line: number;
  readonly heading: string;
  readonly language: string;
  readonly code: string;
}

export const docFiles = (): string[] => [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export function examplesIn(file: string): Example[] {
  const text = readFileSync(file, 'utf8');
  return Array.from(text.matchAll(/^```(\w+)\n(.*?)^```$/gms), ({ 1: language = '', 2: code = '', index }) => {
    const above = text.slice(0, index);
    return {
      file,
      line: above.split('\n').length,
      heading: above.match(/(?<=^#+ ).*/gm)?.at(-1) ?? '',
      language,
      code,
    };
  });
}
