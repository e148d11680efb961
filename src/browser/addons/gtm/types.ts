import type { Handle, Target } from '../../core/types.js';
import type { Awaiting, Fields, TrackOptions } from '../vendor-kit/types.js';

/**
 * Pushes a copy to the data layer. Resolves when GTM is done, and within 1.5 s in any case.
 * @example await fireGTMTag({ event: 'Add_Custom_Note', size: 12 });
 */
export type FireGTMTag = (message: Fields) => Promise<void>;

export interface GtmApi {
  gtm: {
    /** `fireGTMTag`, for a site that has its own function of that name. */
    fire: FireGTMTag;
    /** @example hooks.gtm.track('addNote', 'Add_Custom_Note', { when: (saved) => saved }); */
    track<const T extends Target, Await extends boolean = true>(
      target: T,
      event: string,
      options?: NoInfer<TrackOptions<T, Await>> & Awaiting<Await>,
    ): Handle;
  };
}

export interface GtmSettings {
  gtm?: {
    enabled?: boolean;
    layer?: string;
    mode?: 'gtm' | 'gtag';
    /** `false` makes an event one plain push. By default its fields are taken out of GTM's model afterwards. */
    cleanup?: boolean;
    keep?: string[];
  };
}

declare global {
  var fireGTMTag: FireGTMTag;
}
