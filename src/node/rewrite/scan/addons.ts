// Which add-ons a script cannot wait for. It goes by the text, since a wrong yes costs only bytes.
// GTM and `nrLog` are not here: their stand-ins can hold what is sent.
const USES: [pattern: RegExp, addons: string[]][] = [
  [
    /\b(add(Filter|Around|ErrorAction)|(doAction|applyFilters)(Async)?|(remove(All)?|has|did|doing|current)(Action|Filter)s?)\b/,
    ['toolbox'],
  ],
  [/\bhooks\s*\??\.\s*(deprecate|pause|resume|setPriority)\b/, ['toolbox']],
  [/\baddAction(EX)?\s*\(\s*['"`](\*|hooks:)/, ['toolbox']],
  [/\bhooks\s*\??\.\s*(use|plugin)\b/, ['plugins', 'toolbox']],
  [/\bhooks\s*\??\.\s*newrelic\b/, ['newrelic']],
];

export const addonsUsedIn = (source: string): string[] =>
  /\bhooks\b/.test(source) ? USES.flatMap(([pattern, addons]) => (pattern.test(source) ? addons : [])) : [];
