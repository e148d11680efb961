// What tells a listener from others of its event, wherever it stands and whatever a build has generated.
import type { AnyNode, CallExpression } from 'acorn';
import { withoutGenerated } from '../generated.js';
import { versionOf } from '../html/digest.js';
import { listenerUnder, settingOf } from './listener-settings.js';
import { type Listener, methodOf, steadySubjectOf, tidy } from './listeners.js';
import type { Found } from './notes.js';
import { lookUp } from './scopes.js';
import { isFunctionExpression, nodesIn, pathOf } from './syntax.js';
import type { ListenerTraits, Place } from './types.js';

const MAX_WORD = 40;
/** A string may be a whole image, which would take long to search. */
const MAX_TEXT = 500;

/** The text of a string, a template's part or JSX. */
function textIn(node: AnyNode): string | undefined {
  if (node.type === 'TemplateElement') return node.value.cooked ?? undefined;
  return 'value' in node && typeof node.value === 'string' ? node.value : undefined;
}

function nameIn(node: AnyNode): string | undefined {
  if ('name' in node && typeof node.name === 'string') return node.name;
  if (node.type === 'Literal' && typeof node.value !== 'string') return node.raw;
  return 'operator' in node ? node.operator : undefined;
}

/** As `setOpen(true)`, where each argument is a constant or a variable. */
function wholeCall(call: CallExpression): string | undefined {
  const given = call.arguments.map((each) => textIn(each) ?? pathOf(each)?.join('.') ?? (each as { raw?: string }).raw);
  return given.length && !given.includes(undefined) ? `${methodOf(call) ?? ''}(${given.join(', ')})` : undefined;
}

const callsIn = (nodes: AnyNode[]): CallExpression[] => nodes.filter((node) => node.type === 'CallExpression');

const isUsable = (word: string): boolean =>
  !!word && word.length <= MAX_WORD && !/(^| )>( |$)|~\d+$/.test(word) && withoutGenerated(word) === word;

function tokenOf(node: AnyNode): string {
  const text = textIn(node);
  return `${node.type} ${text ? withoutGenerated(tidy(text).slice(0, MAX_TEXT)) : nameIn(node)}`;
}

const usableOf = (words: (string | undefined)[]): string[] =>
  [...new Set(words.map((word) => tidy(word ?? '')))].filter(isUsable);

/** A handler on a global has that global's name, which no other function shares. */
function listenerOf({ node, label, subject, ancestors = [] }: Found, place: Place): Listener | undefined {
  const key = label.keys.at(-1) ?? '';
  if (subject) return { node, event: key, subject };
  return place === 'nested' || place === 'module' ? listenerUnder(key, node, ancestors) : undefined;
}

/** Gives nothing for a function that is no listener. */
export function traitsOf(found: Found, place: Place, source: string): ListenerTraits | undefined {
  const listener = listenerOf(found, place);
  if (!listener) return;
  const { steady, around } = listener.subject;
  const { value, eachOf } = lookUp(found.label.scope, steady) ?? {};
  const held = value ?? eachOf;
  const inside = nodesIn(listener.node);
  const beside = [...around, ...(held ? [held] : [])].flatMap((node) => nodesIn(node, isFunctionExpression));
  const all = [...inside, ...beside];
  const words = [
    ...callsIn(inside).map(methodOf),
    ...callsIn(inside).map(wholeCall),
    ...all.map(textIn),
    ...callsIn(beside).map(wholeCall),
    ...all.map(nameIn),
  ];
  return {
    event: listener.event,
    subject: steady,
    heldSubject: held?.type === 'CallExpression' ? steadySubjectOf(held) : undefined,
    words: usableOf(words),
    setting: usableOf(settingOf(found.ancestors ?? [], source)),
    fingerprint: versionOf(all.map(tokenOf).join('\n')),
  };
}
