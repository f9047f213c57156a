import type { Frame } from '../decode/frame';
import { summarise } from '../layout/field-text';
import { minimal } from '../layout/minimal';
import type { Deflate, Output } from './output';
import type { ExportRequest } from './request';

export interface ExportPlan extends Output {
  /** All that there is to tell the user: the warnings, then the layout of a headerless file. */
  notes: string[];
}

/** A run uses one writer, so only that is loaded. */
async function outputFor(frame: Frame, request: ExportRequest, deflate: Deflate, other?: Frame): Promise<Output> {
  switch (request.kind) {
    case 'png':
    case 'ppm':
      return (await import('./picture')).pictureOutput(frame, request, deflate, other);
    case 'npy':
      return (await import('./npy')).npyOutput(frame);
    case 'tiff':
      return (await import('./tiff')).tiffOutput(frame);
    case 'dng':
      return (await import('./dng')).dngOutput(frame, request);
    case 'csv':
      return (await import('./csv')).csvOutput(frame, request.rect);
    case 'raw':
      return (await import('./repack')).repackOutput(frame, request);
    case 'bytes':
      return (await import('./bytes')).bytesOutput(frame.source);
  }
}

/** Refuses what cannot be written before any byte is. Only a picture takes `other`, for the differences from it. */
export async function planExport(
  frame: Frame,
  request: ExportRequest,
  deflate: Deflate,
  other?: Frame,
): Promise<ExportPlan> {
  const output = await outputFor(frame, request, deflate, other);
  const { layout, warnings } = output;
  const written = layout && `Written as ${summarise({ ...minimal(layout), stride: layout.stride })}.`;
  return { ...output, notes: written ? [...warnings, written] : warnings };
}
