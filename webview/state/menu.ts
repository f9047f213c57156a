import type { Point } from '../../src/layout/rect';
import { takesColourMatrix } from '../../src/render/develop';
import { partAt } from './picture';
import type { Store } from './store';

/** What the `webview/context` menu of package.json tests. VS Code also passes it to the chosen command. */
export function menuContext({ pane, analysis, comparison }: Store, point?: Point): Record<string, unknown> {
  const picture = pane.current.value;
  const part = picture && point && partAt(picture, point);
  return {
    preventDefaultContextMenuItems: true,
    rawbufPicture: picture !== undefined,
    rawbufPixel: part !== undefined,
    rawbufBalances: part !== undefined && part === picture && takesColourMatrix(part.layout),
    rawbufSelection: analysis.selection.value !== undefined,
    rawbufCompares: !comparison && pane.feed.file.value?.isFile,
    ...(part && point),
  };
}
