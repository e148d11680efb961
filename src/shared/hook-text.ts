// Writes a hook's code, for the inspector's Copy and Save hook. What came from the page goes in as a string or a number.
import { VENDORS, type VendorDescription } from './addons.js';
import {
  type Condition,
  type HookRequest,
  type PathStep,
  PLAIN_HOOK,
  type ValuePath,
  type ValueToSend,
} from './dev-protocol.js';

export const HOOK_KINDS: string[] = [PLAIN_HOOK, ...VENDORS.map(({ label }) => label)];

const ESCAPES: Record<string, string> = { "'": "\\'", '\\"': '"', '<': '\\x3c' };

const escapeOf = (text: string): string =>
  ESCAPES[text] ?? (text.startsWith('\\') ? text : `\\u${text.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** In single quotes, as the manual's examples are. It means the same in any encoding, and inside a <script>. */
const quoted = (text: string): string =>
  `'${JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|['<\u0080-\uffff]/g, escapeOf)}'`;

const isIdentifier = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key);

function stepFor(step: PathStep): string {
  if (typeof step === 'object')
    return 'get' in step ? `get(${quoted(step.get)})` : `find(({ name }) => name === ${quoted(step.named)})?.value`;
  if (typeof step === 'number') return `[${step}]`;
  return isIdentifier(step) ? step : `[${quoted(step)}]`;
}

/** Each step is optional, since a later call may have other values. There always is a list of arguments. */
export const expressionFor = ([root, ...steps]: ValuePath): string =>
  [root, ...steps.map(stepFor)].join('?.').replace(/^args\?\.\[/, 'args[');

const testFor = ({ path, is }: Condition): string => `${expressionFor(path)} === ${quoted(is)}`;

const readingOf = ({ path, only }: ValueToSend): string =>
  only ? `${testFor(only)} ? ${expressionFor(path)} : undefined` : expressionFor(path);

const MAX_ONE_LINE = 70;
const indented = (text: string): string => text.replace(/^(?=.)/gm, '  ');
const onLines = (members: string[]): string => `{\n${indented(members.map((each) => `${each},\n`).join(''))}}`;

function objectOf(values: ValueToSend[], read: (value: ValueToSend) => string): string {
  const members = values.map((each) => `${isIdentifier(each.field) ? each.field : quoted(each.field)}: ${read(each)}`);
  const line = `{ ${members.join(', ')} }`;
  return line.length > MAX_ONE_LINE ? onLines(members) : line;
}

const sentValueIn =
  ({ timing }: HookRequest) =>
  (value: ValueToSend): string =>
    value.isReadFirst
      ? `${timing === 'finished' ? 'beforeCall.get(args)' : 'before'}?.${stepFor(value.field)}`
      : readingOf(value);

const whenOption = ({ only }: HookRequest): string[] => (only ? [`when: (result, args) => ${testFor(only)}`] : []);

function plainHook(request: HookRequest): string {
  const { name, type, values, timing } = request;
  const shown = values.length ? values.map(sentValueIn(request)).join(', ') : 'result, args';
  const options = [...(timing === 'finished' ? ['await: true'] : []), ...whenOption(request)];
  const last = options.length ? `{ type: '${type}', ${options.join(', ')} }` : `0, '${type}'`;
  return `hooks.addAction(${quoted(name)}, (functionName, result, args) => {\n  console.log(functionName, ${shown});\n}, ${last});\n`;
}

const vendorCall = (path: string, texts: string[], options: string[]): string =>
  `hooks.${path}(${texts.map(quoted).join(', ')}, ${onLines(options)});\n`;

const vendorOf = ({ kind }: HookRequest): (VendorDescription & { name: string }) | undefined =>
  VENDORS.find(({ label }) => label === kind);

function sendingHook(request: HookRequest): string {
  const { name, type, event, values, timing } = request;
  const vendor = vendorOf(request);
  if (!vendor) return plainHook(request);
  return vendorCall(
    `${vendor.name}.track`,
    [name, event],
    [
      `type: '${type}'`,
      ...(timing === 'called' ? ['await: false'] : []),
      ...whenOption(request),
      ...(values.length ? [`fields: (result, args) => (${objectOf(values, sentValueIn(request))})`] : []),
    ],
  );
}

const aroundHook = ({ name, type }: HookRequest, lines: string[]): string =>
  `hooks.addAround(${quoted(name)}, (next, args) => {\n${indented(lines.join('\n'))}\n}, { type: '${type}' });\n`;

/** An action runs after its function, so only an around hook sees what that function is about to change. */
export function hookText(request: HookRequest): string {
  const { name, type, values, timing, only, pooledEvent } = request;
  const readFirst = values.filter(({ isReadFirst }) => isReadFirst);
  const needsEventLater = timing === 'finished' && pooledEvent !== undefined && only;
  const first = needsEventLater ? [`args[${pooledEvent}]?.persist?.(); // Or React would use the event again.`] : [];
  if (!readFirst.length)
    return (first.length ? aroundHook(request, [...first, 'return next();']) : '') + sendingHook(request);
  const reading = aroundHook(request, [
    ...first,
    `const values = ${objectOf(readFirst, readingOf)};`,
    'const result = next();',
    'before = values; // Only now, since the function may call itself.',
    'return result;',
  ]);
  const keeping = `// Another call may begin before this one has finished.
const beforeCall = new WeakMap();
hooks.addAction(${quoted(name)}, (functionName, result, args) => beforeCall.set(args, before), 0, '${type}');\n`;
  const store = '// The function may change these values, so they are read before it runs.\nlet before;\n';
  return `{\n${indented(store + reading + (timing === 'finished' ? keeping : '') + sendingHook(request))}}\n`;
}

/** Copy asks for no values, so a vendor may have a method that suits it better than `track`. */
export function copiedHookText(request: HookRequest): string {
  const vendor = vendorOf(request);
  if (!vendor?.copied) return hookText(request);
  const { method, options } = vendor.copied;
  return vendorCall(`${vendor.name}.${method}`, [request.name], [...options, `type: '${request.type}'`]);
}
