// The page's date.
import type { ProbeSetup } from '../../shared/probe.js';
import { intercept } from './natives.js';

export interface Clock {
  /** Moves the date on, to keep up with timers that are run early. */
  skip(ms: number): void;
}

/** How much faster than the timers an uneven clock runs. */
const UNEVEN_GAIN = 3;

export function setClock({ clockShiftMs }: ProbeSetup): Clock {
  const realDate = Date.now;
  let skipped = 0;
  let gained = 0;
  const gain = (): number => (clockShiftMs ? ++gained : 0);
  const now = (): number => realDate() + clockShiftMs + skipped + gain();

  intercept(Date, 'now', now);
  const ShiftedDate = new Proxy(Date, {
    construct: (Real, args, newTarget) => Reflect.construct(Real, args.length ? args : [now()], newTarget),
    apply: (Real) => String(new Real(now())),
  });
  Date.prototype.constructor = ShiftedDate;
  window.Date = ShiftedDate;

  if (clockShiftMs) {
    intercept(Performance.prototype, 'now', (_, real) => (real() as number) + gain());
    // Frameworks compare these two with `performance.now`.
    intercept(window, 'requestAnimationFrame', ([draw], real) =>
      real((time: number) => (draw as FrameRequestCallback)(time + gained)),
    );
    const timeStamp = Object.getOwnPropertyDescriptor(Event.prototype, 'timeStamp') as PropertyDescriptor;
    intercept(timeStamp, 'get', (_, real) => (real() as number) + gained);
    Object.defineProperty(Event.prototype, 'timeStamp', timeStamp);
  }

  return {
    skip(ms) {
      skipped += ms;
      if (clockShiftMs) gained += ms * UNEVEN_GAIN;
    },
  };
}
