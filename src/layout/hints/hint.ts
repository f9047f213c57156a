import type { LayoutSpec } from '../spec';

/** What one source says about a layout. */
export interface Hint {
  /** Completes "from ...", as in `v4l2-ctl` or `the file name`. */
  origin: string;
  layout: Partial<LayoutSpec>;
  /** What the source leaves open, or what was assumed. */
  notes: string[];
  /** The source gave a media-bus code, which does not say how samples lie in memory. */
  packingOpen?: boolean;
}
