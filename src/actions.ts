/** What the viewer can be told to do. Each is also the command `rawbuf.NAME`. */
export const ACTIONS = [
  'zoomIn',
  'zoomOut',
  'zoomToFit',
  'zoomToActualSize',
  'goToPixel',
  'copyPixel',
  'editLayout',
  'togglePanel',
  'nextView',
] as const;

export type Action = (typeof ACTIONS)[number];
