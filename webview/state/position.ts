// Where a pane is among the frames of its file, and among the files of its series.

import { batch } from '@lit-labs/preact-signals';
import type { Axis, Pane } from './pane';

export function countAlong({ feed, picture }: Pane, axis: Axis): number {
  return axis === 'file' ? feed.series.value.length : (picture.value?.info.sequence.count ?? 1);
}

/** A file that has left its series stands at the one that followed it, or at the last. */
export function positionAlong(pane: Pane, axis: Axis): number {
  const { room, following } = pane.feed;
  if (axis === 'file') return Math.min(room.value.back, countAlong(pane, axis) - 1);
  return following.value
    ? (pane.picture.value?.info.index ?? 0)
    : Math.min(pane.frame.value, countAlong(pane, axis) - 1);
}

/** How many steps a pane can take each way. */
export function roomAlong(pane: Pane, axis: Axis): { back: number; ahead: number } {
  if (axis === 'file') return pane.feed.room.value;
  const back = positionAlong(pane, axis);
  return { back, ahead: countAlong(pane, axis) - 1 - back };
}

/** Stays on the frame that following had reached. */
export function setFollowing(pane: Pane, following: boolean): void {
  batch(() => {
    pane.frame.value = positionAlong(pane, 'frame');
    pane.feed.following.value = following;
  });
}

export function moveAlong(pane: Pane, axis: Axis, wanted: number): void {
  const position = Math.max(0, Math.min(countAlong(pane, axis) - 1, Math.round(wanted)));
  batch(() => {
    setFollowing(pane, false);
    if (axis === 'frame') pane.frame.value = position;
    else pane.feed.member.value = pane.feed.series.value.at(position);
  });
}

export function stepAlong(pane: Pane, axis: Axis, by: number): void {
  const { back, ahead } = roomAlong(pane, axis);
  const isBetween = back + ahead === countAlong(pane, axis);
  // From the gap that a deleted file has left, the first step ahead is onto the file that has taken its position.
  if (by !== 0 || !isBetween) moveAlong(pane, axis, back + by - Number(isBetween && by > 0));
}
