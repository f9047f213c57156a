import type { ComponentPair } from '../../src/layout/pairing';
import { type Look, plainTone } from '../../src/render/tone';
import { partsOf, type Picture, transformOf } from '../state/picture';
import type { Store } from '../state/store';
import type { Scene } from './cells';

const PADDING_LOOK = { view: 'grey', tone: plainTone(8) };

export interface PlacedScene extends Scene {
  /** Names the painter that draws it, so that the painter's layers last from one paint to the next. */
  slot: string;
  /** The stretch of the canvas's width that it may cover, from 0 to 1. */
  span: [number, number];
  /** False for a picture that is no longer true to its form or its file. */
  current: boolean;
}

/**
 * The mark of a difference of 1. Undefined unless marks are exact: they have 16 bits and name no component, so all
 * components must be integers of one range.
 */
function differenceUnit(pairs: ComponentPair[]): number | undefined {
  const isExact = ({ a, b, full }: ComponentPair): boolean =>
    a.sample === b.sample && a.sample !== 'float' && full <= 0xffff && full === pairs[0].full;
  return pairs.length > 0 && pairs.every(isExact) ? 0x10000 / (pairs[0].full + 1) : undefined;
}

/** What a canvas shows. View 1 is the right half of a side-by-side comparison. */
export function scenesOf(store: Store, view: number): PlacedScene[] {
  const { viewport, comparison, panes } = store;
  const transform = viewport.transform.value;
  const placed = (slot: string, whole: Picture, look: Look, current: boolean, span: [number, number]): PlacedScene[] =>
    partsOf(whole).map((picture, part) => ({
      picture,
      look: part === 0 ? { ...look, blended: transform.zoom < 1 } : PADDING_LOOK,
      transform: transformOf(picture, transform),
      canvas: viewport.unturned.value,
      orientation: viewport.orientation.value,
      density: viewport.canvas.value.density,
      slot: `${slot} ${part}`,
      span,
      current,
    }));
  const ofSide = (side: number, span: [number, number] = [0, 1]): PlacedScene[] => {
    const { picture, problem, layout } = panes[side];
    const { overTime } = store.capture;
    const stacked = overTime.picture.value;
    if (stacked) return placed('over time', stacked, overTime.lookFor(stacked), true, span);
    // Until a view over time is ready, the frame stands in for it, dimmed.
    const current = !problem.value && layout.value !== undefined && !overTime.view.value;
    return picture.value ? placed(String(side), picture.value, store.lookFor(picture.value), current, span) : [];
  };

  const mode = comparison?.shownMode.value ?? 'side';
  if (!comparison || mode === 'side') return ofSide(view);
  if (view > 0) return [];
  if (mode === 'wipe') return [...ofSide(0, [0, comparison.wipe.value]), ...ofSide(1, [comparison.wipe.value, 1])];
  const difference = comparison.differencePicture.value;
  if (!difference) return ofSide(store.side.value);
  const scenes = placed('difference', difference, comparison.lookOfDifference(difference), true, [0, 1]);
  return scenes.map(scene => ({ ...scene, differenceUnit: differenceUnit(comparison.pairing.value?.pairs ?? []) }));
}
