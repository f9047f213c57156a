import type { Frame } from '../decode/frame';
import { Refusal } from '../errors';
import { encodeNpy } from './npy';
import type { ExportPlan } from './output';
import type { ExportRequest } from './request';

export type { ExportPlan } from './output';

/** Refuses what cannot be written before any byte is. */
export function planExport(frame: Frame, request: ExportRequest): ExportPlan {
  if (request.kind !== 'npy') throw new Refusal(`Cannot write ${request.kind} files.`);
  return { chunks: progress => encodeNpy(frame, progress), notes: [] };
}
