import { computed, signal, type ReadonlySignal } from '@lit-labs/preact-signals';
import type { Pixel } from '../../src/decode/probe';
import type { Layout } from '../../src/layout/layout';
import { followLatest } from './latest';
import type { Pane } from './pane';
import { contains, type Picture } from './picture';
import type { Point } from './viewport';

export interface Reading {
  pixel: Pixel;
  layout: Layout;
}

/** The host's exact answer for a moving point. An answer about another picture is never shown. */
export function readingAt(pane: Pane, point: ReadonlySignal<Point | undefined>): ReadonlySignal<Reading | undefined> {
  const answer = signal<{ picture: Picture; pixel: Pixel } | undefined>(undefined);
  // As numbers, so that a move within one pixel asks nothing.
  const x = computed(() => point.value?.x ?? -1);
  const y = computed(() => point.value?.y ?? -1);
  followLatest(
    () => ({ picture: pane.current.value, at: { x: x.value, y: y.value } }),
    async ({ picture, at }, cancel) => {
      answer.value =
        picture && contains(picture.layout, at) ? { picture, pixel: await picture.probe(at, cancel) } : undefined;
    },
    pane.fail,
  );
  return computed(() => {
    const found = answer.value;
    return found && found.picture === pane.current.value
      ? { pixel: found.pixel, layout: found.picture.layout }
      : undefined;
  });
}
