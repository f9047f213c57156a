import type { Frame } from '../decode/frame';
import { Refusal } from '../errors';
import { clipRect } from '../layout/rect';
import { grouped } from '../text';
import type { ExportRequest } from './request';

/** Pixels. What is copied is held whole in memory, several times over. */
const MOST = { values: 1_000_000, picture: 64_000_000 };

export function checkFitsClipboard({ layout }: Frame, request: ExportRequest): void {
  const { width, height } = request.kind === 'csv' ? clipRect(request.rect, layout) : layout;
  const most = request.kind === 'png' ? MOST.picture : MOST.values;
  if (width * height > most)
    throw new Refusal(
      `That is too much for the clipboard: export it instead. It has ${grouped(width * height)} pixels, and the limit is ${grouped(most)}.`,
    );
}
