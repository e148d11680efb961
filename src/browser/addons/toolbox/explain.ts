// Why a target's hooks have or have not run: first as reason codes, then in the sentences made from them.
import { VENDOR_NAMES } from '../../../shared/addon-lists.js';
import { earliestOf, NONE, overlap } from '../../core/phase-set.js';
import type { Channel, Core, Hook } from '../../core/seam.js';
import { serviceOf } from '../kit/addons.js';
import { valueAt } from '../kit/hooks.js';
import { readSafely, serialise, textOf } from '../kit/serialise.js';
import type { Setback } from '../vendor-kit/types.js';
import { inRunOrder, type Ledger, sourceOf } from './ledger.js';
import type { Lending } from './lending.js';
import { nearestName } from './nearest.js';
import { isEvent } from './targets.js';
import type { Diagnosis, HookDiagnosis, HookReason, TargetReason } from './types.js';

const BUILD = 'a const or a local function, which needs the build step: run sitehooks build.';

const times = (count: number): string => (count === 1 ? 'once' : `${count} times`);

function reasonForTarget(channel: Channel, hasHooks: boolean): TargetReason {
  if (!hasHooks) return 'no-hooks';
  if (channel.obstacle === 'read-only') return 'read-only';
  if (!channel.root) return 'needs-build';
  if (channel.callCount) return 'called';
  if (channel.obstacle === 'unsafe') return 'unsafe';
  if (channel.isBuiltIn && valueAt(channel.root, channel.route) !== channel.fn) return 'replaced';
  if (channel.fn) return 'never-called';
  if (channel.obstacle === 'throws') return 'getter-throws';
  if (channel.handling === 'passive') return 'not-reached';
  return isEvent(channel) ? 'never-fired' : 'never-defined';
}

const ABOUT_TARGET: Record<TargetReason, (channel: Channel, suggestion: () => string) => string> = {
  'no-hooks': (_, suggestion) => `has no hooks.${suggestion() || ' Check that your hook file has loaded.'}`,
  'read-only': () => 'is read-only. Hook its caller.',
  'needs-build': () => `is ${BUILD}`,
  called: ({ callCount }) => `was called ${times(callCount)}.`,
  'never-called': () => 'is attached, but was never called. If it did run, use the build step.',
  'getter-throws': () => 'cannot be read yet: a getter on its path throws. It is attached once that stops.',
  unsafe: () =>
    'is left alone, since its code could tell if it were hooked. sitehooks check says how. Hook its caller.',
  replaced: () => 'is a built-in that a script has replaced, and no call has come down to it. Use the build step.',
  'not-reached': () => 'is known to the build, but has not been defined or called on this page.',
  'never-fired': (_, suggestion) => `was never fired.${suggestion()}`,
  'never-defined': (_, suggestion) => `was never defined.${suggestion()} If it exists, it is likely ${BUILD}`,
};

export function diagnoser(core: Core, ledger: Ledger, { inheritedBy }: Lending): (channel: Channel) => Diagnosis {
  const setbacksOf = (hook: Hook): Setback[] =>
    VENDOR_NAMES.flatMap((vendor) => serviceOf(core, vendor)?.setbacksOf(hook) ?? []);

  function reasonForHook(hook: Hook, { callCount, calledIn = NONE, isBuiltIn }: Channel): HookReason {
    if (hook.isPaused) return 'paused';
    if (hook.errorCount) return 'failing';
    if (hook.runCount) return setbacksOf(hook)[0]?.cause ?? (ledger.selfCalling.has(hook) ? 'own-call' : 'ran');
    if (!callCount) return 'not-run';
    if (!overlap(hook.phases, calledIn)) return 'other-phase';
    if (callCount > ledger.missedBy(hook)) return hook.when ? 'when' : 'not-run';
    // Every call came before it, but it may not have run for those anyway. Our own scripts call built-ins too.
    const isUnsure = hook.when || hook.kind === 'error' || isBuiltIn || ledger.replacements.has(hook);
    return isUnsure ? 'not-run' : 'too-late';
  }

  function aboutHook(hook: Hook, reason: HookReason, { calledIn = NONE }: Channel): string {
    switch (reason) {
      case 'paused':
        return 'is paused: resume it.';
      case 'failing': {
        const error = ledger.lastErrorOf(hook);
        return `is failing: ${textOf(serialise(readSafely(error, 'message') ?? error ?? 'see the console.'))}`;
      }
      case 'not-run':
        return 'has not run.';
      case 'too-late':
        return 'was added too late: move it to an earlier hook file.';
      case 'other-phase':
        return `is for the ${hook.type} phase, but the call was in ${earliestOf(calledIn)}: change its type.`;
      case 'own-call':
        return `ran ${times(hook.runCount)}, but not for its own calls: give it reentrant: true.`;
      case 'when':
        return 'was held back by when: check what that returns.';
      default:
        return [`ran ${times(hook.runCount)}.`, ...setbacksOf(hook).map(({ message }) => message)].join(' ');
    }
  }

  /** A hook that was given a function, or an object and a key, is on a channel that no name leads to. */
  function namesakeOf({ name }: Channel): Channel | undefined {
    const lastKey = name.split('.').pop();
    const isNamed = (channel: Channel): boolean => core.state.named.get(channel.name) === channel;
    return [...core.state.watched].find((each) => (each.name === name || each.name === lastKey) && !isNamed(each));
  }

  return (asked) => {
    const hooksOf = (channel: Channel): Hook[] => [...inRunOrder(channel), ...inheritedBy(channel)];
    const channel = (!hooksOf(asked).length && namesakeOf(asked)) || asked;
    const hooks = hooksOf(channel).map((hook): HookDiagnosis => {
      const reason = reasonForHook(hook, channel);
      return { id: hook.id, reason, message: `The hook at ${sourceOf(hook)} ${aboutHook(hook, reason, channel)}` };
    });
    const reason = reasonForTarget(channel, hooks.length > 0);
    const suggestion = (): string => {
      const near = nearestName(core, channel);
      return near ? ` Did you mean "${near}"?` : '';
    };
    return {
      target: asked.name,
      reason,
      message: `"${asked.name}" ${ABOUT_TARGET[reason](channel, suggestion)}`,
      hooks,
    };
  };
}
