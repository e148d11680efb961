// The steps that this tab has taken, across its page loads.
import type { Step } from '../../shared/journey.js';

/** A page that comes later than this after a step was not opened by it. */
const CAUSE_WINDOW_MS = 15_000;
const MAX_STEPS = 500;

interface Stored {
  steps: Step[];
  /** What the site had stored at the first step. */
  storage: string;
  lastStepAt: number;
  /** A form may put these in an address. */
  secretNames: string[];
}

export interface TrailStore {
  read(): object | undefined;
  write(trail: object): void;
}

function storageNow(): string {
  try {
    const own = Object.entries(localStorage).filter(([key]) => !key.startsWith('sitehooks:'));
    const text = String(own.sort()) + document.cookie;
    // Only a checksum, since the site may have stored a secret.
    return String([...text].reduce((sum, letter) => Math.imul(sum + letter.charCodeAt(0), 31), 0));
  } catch {
    return '';
  }
}

/** It is read afresh each time, since the page's frames add to it too. A site that clears its storage does not end it. */
export class Trail {
  private known: Stored | undefined;

  constructor(private readonly store: TrailStore) {}

  get steps(): Step[] {
    return this.read()?.steps ?? [];
  }

  /** The last `replaced` steps make way for the new ones. */
  add(steps: Step[], replaced = 0, secretName?: string): void {
    const trail = this.read();
    if (!trail) return;
    trail.steps.splice(trail.steps.length - replaced, replaced, ...steps);
    if (secretName && !trail.secretNames.includes(secretName)) trail.secretNames.push(secretName);
    this.write({ ...trail, lastStepAt: Date.now() });
  }

  beginPage(): void {
    const trail = this.read();
    const last = trail?.steps[trail.steps.length - 1];
    const [load] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    const isFollowed = load?.type === 'navigate' && document.referrer.startsWith(`${location.origin}/`);
    if (trail && last && isFollowed && Date.now() - trail.lastStepAt < CAUSE_WINDOW_MS) {
      this.add([{ ...last, assertedEvents: [{ type: 'navigation' }] }], 1);
      return;
    }

    const address = new URL(location.href);
    for (const name of trail?.secretNames ?? []) if (address.searchParams.has(name)) address.searchParams.delete(name);
    const navigate: Step = { type: 'navigate', url: address.href };
    // A replay starts with nothing stored, so it needs the earlier steps only if they have left something behind.
    const needsEarlier = trail && (trail.storage !== storageNow() || trail.secretNames.length > 0);
    if (needsEarlier && trail.steps.length < MAX_STEPS) {
      this.add([navigate], Number(last?.type === 'navigate' && last.url === navigate.url));
      return;
    }
    const device = { deviceScaleFactor: 1, isMobile: false, hasTouch: false, isLandscape: false };
    const steps: Step[] = [{ type: 'setViewport', width: innerWidth, height: innerHeight, ...device }, navigate];
    this.write({ steps, storage: storageNow(), lastStepAt: Date.now(), secretNames: [] });
  }

  private read(): Stored | undefined {
    const stored = this.store.read();
    return stored && 'steps' in stored ? (stored as Stored) : this.known;
  }

  private write(trail: Stored): void {
    this.known = trail;
    this.store.write(trail);
  }
}
