// What each of our own functions does with its arguments. It mirrors the core and the two adapters.
import { VENDORS, type VendorName } from '../../../shared/addons.js';
import { ADDON_OF_GLOBAL } from '../../rewrite/scan/addons.js';
import { pathOf } from '../../rewrite/scan/syntax.js';
import { ADDING } from '../../rewrite/scan/uses.js';
import { type Field, gtmFieldsOf, type Message, type MessageKind, newRelicFieldsOf } from '../messages.js';
import { argumentAt, callValue, withBound } from './calls.js';
import type { Arguments, Call, Tracer } from './tracer.js';
import {
  constant,
  getMember,
  itemsOf,
  listOf,
  mapOptions,
  type Option,
  only,
  PLAIN,
  structure,
  textOf,
  textsOf,
  UNKNOWN,
  type Value,
  withoutNothing,
} from './values.js';

const UNKNOWN_TARGET = '(a computed name)';
const PUSH_TO_LAYER = /(Layer|(\b|_|data)layer)\.push$/;

/** Hears what the calls come to. */
export interface Listener {
  /** Whether the code that is being followed was called by a hook, or is the site's own `fireGTMTag` at work. */
  isTracking(): boolean;
  onMessage(message: Pick<Message, 'vendor' | 'kind' | 'name' | 'fields'>, call: Call): void;
  onSettings(settings: Value): void;
}

const isGiven = ({ thing }: Option): boolean => thing.kind !== 'constant' || !!thing.value;

/** As `||` does. */
const orElse = (value: Value, fallback: Value): Value =>
  value.every(isGiven) ? value : [...value.filter(isGiven), ...fallback];

/** A setting such as `fields` is a value, or a function that gives it. */
export const answerOf = (tracer: Tracer, given: Value, args: Arguments): Value =>
  mapOptions(given, (thing) => (thing.kind === 'function' ? tracer.call(only(thing), args) : only(thing)));

/** A target is a name, a function, or an object with a key. */
function targetsOf({ branch }: Tracer, { node, args }: Call): Option[] {
  const [first] = node.arguments;
  const written = first && pathOf(first.type === 'ArrayExpression' ? (first.elements[0] ?? first) : first);
  return withoutNothing(argumentAt(args, 0)).flatMap((option) => {
    const { thing } = option;
    if (thing.kind === 'constant') return constant(String(thing.value).replace(/^window\./, ''));
    const keys = thing.kind === 'list' ? textsOf(getMember([option], '1', branch)) : [];
    const seen = thing.kind === 'unknown' ? thing.path : thing.kind === 'function' ? [thing.name] : [''];
    const path =
      written && (written.length > 1 || keys.length) && thing.kind !== 'unknown' ? [...written, ...keys] : seen;
    return path.every(Boolean) ? constant(path.join('.').replace(/^window\./, '')) : UNKNOWN;
  });
}

export function ourFunctions(tracer: Tracer, listener: Listener): Tracer['callOurs'] {
  const member = (value: Value, key: string): Value => getMember(value, key, tracer.branch);
  const object = (members: Record<string, Value>): Value =>
    only(structure('object', Object.entries(members), tracer.branch));

  /** `run` gets the name that the hook's callback would. */
  function addHook(call: Call, run: (functionName: Value) => void): void {
    for (const target of targetsOf(tracer, call)) {
      const name = textOf(target.thing);
      tracer.addHook(name ?? UNKNOWN_TARGET, () => run(name && name !== '*' ? [target] : PLAIN));
    }
  }

  function send(vendor: VendorName, kind: MessageKind, names: Value, fields: Value, call: Call): void {
    const fieldsOf: typeof gtmFieldsOf = vendor === 'gtm' ? gtmFieldsOf : newRelicFieldsOf;
    for (const name of names) {
      const sent: Field[] = fieldsOf(fields, [tracer.branch, ...name.when]);
      listener.onMessage({ vendor, kind, name: textOf(name.thing), fields: sent }, call);
    }
  }

  function fire(call: Call): void {
    for (const message of withoutNothing(argumentAt(call.args, 0))) {
      const names = message.thing.kind === 'constant' ? UNKNOWN : member([message], 'event');
      if (names.some(isGiven)) send('gtm', 'event', names.filter(isGiven), [message], call);
      else send('gtm', 'state', constant(''), [message], call);
    }
  }

  function push(call: Call): void {
    for (const message of call.args) fire({ ...call, args: [message] });
  }

  function track(vendor: VendorName, kind: MessageKind, call: Call): void {
    const given = member(argumentAt(call.args, 2), 'fields');
    addHook(call, () => {
      const fields = answerOf(tracer, given, [UNKNOWN, listOf([undefined], tracer.branch)]);
      send(vendor, kind, withoutNothing(argumentAt(call.args, 1)), fields, call);
    });
  }

  function log(message: Value, action: Value, details: Value, call: Call): void {
    const copies = ['args', 'argsExtra', 'result'].map((key) => [key, member(details, key)]);
    const own = { action, permalink: PLAIN, function: member(details, 'functionName'), ...Object.fromEntries(copies) };
    send('newrelic', 'log', orElse(message, orElse(action, constant('log'))), object(own), call);
  }

  function logCalls(call: Call): void {
    addHook(call, (functionName) => {
      const option = (key: string): Value => member(argumentAt(call.args, 1), key);
      const details = object({ functionName, result: UNKNOWN, args: UNKNOWN, argsExtra: option('args') });
      log(option('message'), orElse(option('action'), functionName), details, call);
    });
  }

  function addCallback(method: string, call: Call): void {
    addHook(call, (functionName) => {
      const third = argumentAt(call.args, 2);
      const extras = mapOptions(third, (thing) =>
        thing.kind === 'object' ? member(only(thing), 'args') : only(thing),
      );
      const hasExtras = extras.some(({ thing }) => thing.kind === 'list' || thing.kind === 'unknown');
      const args = listOf([undefined], tracer.branch);
      const usual = { addFilter: [undefined], addAround: [UNKNOWN, args] }[method] ?? [functionName, UNKNOWN, args];
      const all = [...usual, ...(hasExtras ? itemsOf(withoutNothing(extras), tracer.branch) : [])];
      callValue(tracer, argumentAt(call.args, 1), { ...call, args: all });
    });
  }

  function use({ args }: Call): void {
    const definition = argumentAt(args, 0);
    const plugin = structure('object', [['options', member(definition, 'options')]], tracer.branch);
    tracer.call(member(definition, 'setup'), [only({ ...plugin, isOpen: true })], definition);
  }

  const METHODS = new Map<string, (call: Call) => void>([
    ['gtm.fire', fire],
    ['gtm.track', (call) => track('gtm', 'event', call)],
    ['newrelic.track', (call) => track('newrelic', 'page action', call)],
    [
      'newrelic.send',
      (call) => log(argumentAt(call.args, 0), argumentAt(call.args, 1), argumentAt(call.args, 3), call),
    ],
    ['newrelic.log', logCalls],
    [
      'newrelic.errors',
      (call) => addHook(call, () => send('newrelic', 'error', constant(''), object({ function: PLAIN }), call)),
    ],
    ['configure', ({ args }) => listener.onSettings(argumentAt(args, 0))],
    ['use', use],
  ]);

  /** `window` and `hooks` may go by other names, so only the end of the path counts. */
  function handlerOf(path: readonly string[]): ((call: Call) => void) | undefined {
    const last = path.at(-1) ?? '';
    const vendor = VENDORS.find(({ name }) => name === ADDON_OF_GLOBAL.get(last));
    if (vendor) return METHODS.get(`${vendor.name}.${vendor.sendMethod}`);
    if (ADDING.test(last) && !path.includes('wp')) return (call) => addCallback(last, call);
    // What a hook pushes by itself is tracking too, as it is in a journey.
    if (PUSH_TO_LAYER.test(path.join('.')) && listener.isTracking()) return push;
    return path.includes('hooks') ? METHODS.get(path.slice(path.lastIndexOf('hooks') + 1).join('.')) : undefined;
  }

  return (path, call) => {
    if (path.join('.') === 'hooks.expose') return argumentAt(call.args, 1);
    if (path.at(-1) === 'bindArgsAtEnd')
      return withBound(argumentAt(call.args, 0), 'boundLast', itemsOf(argumentAt(call.args, 1), tracer.branch));
    const handler = handlerOf(path);
    handler?.(call);
    return handler && UNKNOWN;
  };
}
