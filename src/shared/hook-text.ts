// Writes a hook's code, for the inspector's Copy and Save hook. What came from the page goes in as a string or a number.
import { VENDORS, type VendorDescription } from './addons.js';
import { type HookRequest, PLAIN_HOOK, type ValueToSend } from './dev-protocol.js';

export const HOOK_KINDS: string[] = [PLAIN_HOOK, ...VENDORS.map(({ label }) => label)];

const ESCAPES: Record<string, string> = { "'": "\\'", '\\"': '"', '<': '\\x3c' };

const escapeOf = (text: string): string =>
  ESCAPES[text] ?? (text.startsWith('\\') ? text : `\\u${text.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** In single quotes, as the manual's examples are. It means the same in any encoding, and inside a <script>. */
const quoted = (text: string): string =>
  `'${JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|['<\u0080-\uffff]/g, escapeOf)}'`;

/** Each step is optional, since a later call may have other values. */
const expressionFor = ([root, ...keys]: ValueToSend['path']): string =>
  root +
  keys
    .map((key, step) => `${root === 'args' && !step ? '' : '?.'}[${typeof key === 'string' ? quoted(key) : key}]`)
    .join('');

function plainHook({ name, type, values }: HookRequest): string {
  const shown = values.length ? values.map(({ path }) => expressionFor(path)).join(', ') : 'result, args';
  return `hooks.addAction(${quoted(name)}, (functionName, result, args) => {\n  console.log(functionName, ${shown});\n}, 0, '${type}');\n`;
}

const vendorCall = (path: string, texts: string[], options: string[]): string =>
  `hooks.${path}(${texts.map(quoted).join(', ')}, {\n${options.map((option) => `  ${option},\n`).join('')}});\n`;

const vendorOf = ({ kind }: HookRequest): (VendorDescription & { name: string }) | undefined =>
  VENDORS.find(({ label }) => label === kind);

export function hookText(request: HookRequest): string {
  const { name, type, event, values } = request;
  const vendor = vendorOf(request);
  if (!vendor) return plainHook(request);
  const fields = values.map(({ field, path }) => `${quoted(field)}: ${expressionFor(path)}`).join(', ');
  const options = [`type: '${type}'`, ...(fields ? [`fields: (result, args) => ({ ${fields} })`] : [])];
  return vendorCall(`${vendor.name}.track`, [name, event], options);
}

/** Copy asks for no values, so a vendor may have a method that suits it better than `track`. */
export function copiedHookText(request: HookRequest): string {
  const vendor = vendorOf(request);
  if (!vendor?.copied) return hookText(request);
  const { method, options } = vendor.copied;
  return vendorCall(`${vendor.name}.${method}`, [request.name], [...options, `type: '${request.type}'`]);
}
