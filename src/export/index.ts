import type { Frame } from '../decode/frame';
import { summarise } from '../layout/field-text';
import { minimal } from '../layout/minimal';
import { bytesOutput } from './bytes';
import { csvOutput } from './csv';
import { dngOutput } from './dng';
import { npyOutput } from './npy';
import type { Deflate, Output } from './output';
import { pictureOutput } from './picture';
import { repackOutput } from './repack';
import type { ExportRequest } from './request';
import { tiffOutput } from './tiff';

export interface ExportPlan extends Output {
  /** All that there is to tell the user: the warnings, then the layout of a headerless file. */
  notes: string[];
}

function outputFor(frame: Frame, request: ExportRequest, deflate: Deflate): Output {
  switch (request.kind) {
    case 'png':
    case 'ppm':
      return pictureOutput(frame, request, deflate);
    case 'npy':
      return npyOutput(frame);
    case 'tiff':
      return tiffOutput(frame);
    case 'dng':
      return dngOutput(frame, request);
    case 'csv':
      return csvOutput(frame, request.rect);
    case 'raw':
      return repackOutput(frame, request);
    case 'bytes':
      return bytesOutput(frame.source);
  }
}

/** Refuses what cannot be written before any byte is. */
export function planExport(frame: Frame, request: ExportRequest, deflate: Deflate): ExportPlan {
  const output = outputFor(frame, request, deflate);
  const { layout, warnings } = output;
  const written = layout && `Written as ${summarise({ ...minimal(layout), stride: layout.stride })}.`;
  return { ...output, notes: written ? [...warnings, written] : warnings };
}
