import { lackingBytes, wholeRows, type Frame } from '../../decode/frame';
import { describeShortfall } from '../../layout/fit';
import { sizeHint } from '../../layout/size-hints';
import { counted, grouped } from '../../text';
import { amended } from './amend';
import type { Finding } from './finding';

export function findTruncation(frame: Frame): Finding | undefined {
  const { layout } = frame;
  const rows = wholeRows(frame);
  if (rows === layout.height) return undefined;
  return {
    id: 'truncated',
    severity: 'error',
    message: `The frame is ${describeShortfall(layout, lackingBytes(frame), rows)}.`,
    where: [{ x: 0, y: rows, width: layout.width, height: layout.height - rows }],
  };
}

/** Bytes after the last whole frame; with stream headers, after this frame in its own buffer. */
export function leftOver({ layout, sequence }: Frame): number {
  return Math.max(0, sequence.bytes - (sequence.headers ? 1 : sequence.whole) * layout.spec.frameSize);
}

/** Whether the source is whole frames and nothing else. */
export function fitsExactly(frame: Frame): boolean {
  return frame.sequence.whole > 0 && wholeRows(frame) === frame.layout.height && leftOver(frame) === 0;
}

export async function findTrailingBytes(frame: Frame): Promise<Finding | undefined> {
  const { layout, sequence } = frame;
  const left = leftOver(frame);
  if (left === 0 || wholeRows(frame) < layout.height) return undefined;
  const { stride, frameSize } = layout.spec;
  const frames =
    sequence.whole > 1 && !sequence.headers ? `the last of ${grouped(sequence.whole)} frames` : 'the frame';
  const rows = left % stride === 0 ? `exactly ${counted(left / stride, 'row')}` : undefined;
  const measure = rows ?? (left > frameSize / 10 ? `${Math.floor((100 * left) / frameSize)}% of a frame` : undefined);
  const message = `${counted(left, 'byte')} ${left === 1 ? 'follows' : 'follow'} ${frames}${measure ? `: ${measure}` : ''}.`;
  const finding: Finding = { id: 'trailing-bytes', severity: 'warning', message };

  // Another stride is for the content to prove, not the length.
  const hint = sizeHint(layout, sequence.bytes);
  const header = ` If that is a header instead, the offset is ${layout.spec.offset + left}.`;
  if (hint?.changes.stride !== stride)
    return left < stride && !sequence.headers ? { ...finding, message: message + header } : finding;
  const fixed = await amended(frame, { frameSize: undefined, ...hint.changes });
  if (!fixed) return finding;
  const { planeRows } = hint.changes;
  const fixLabel = planeRows ? `Use planes of ${planeRows} rows` : `Use frame size ${fixed.layout.spec.frameSize}`;
  return { ...finding, message: `${message} ${hint.message}`, fix: fixed.layout.spec, fixLabel };
}
