import type { Core } from '../../../core/seam.js';
import type { ToolboxService } from '../../toolbox/types.js';
import type { Copier } from '../copier.js';
import type { DevLink } from '../dev-link.js';
import type { Finder } from '../finder.js';
import type { Recorder } from '../recorder.js';
import type { Child } from './dom.js';

/** What the panel gives each tab. */
export interface Workbench extends Recorder {
  readonly core: Core;
  readonly toolbox: ToolboxService;
  readonly finder: Finder;
  readonly copier: Copier;
  readonly dev: DevLink;
  /** The keys of the rows that are unfolded. */
  readonly unfolded: Set<string>;
  redraw(): void;
  announce(message: string): void;
}

export interface Tab {
  readonly title: string;
  /** Its own controls. They are made once, so they keep their state. */
  readonly controls: Child;
  draw(): Child;
}
