// Loads the engine when it is first needed. Its tables take milliseconds to set up, which a first picture or a
// conversion should not wait for.

import type { ByteSource } from '../decode/byte-source';
import type { Frame } from '../decode/frame';
import type { Finding } from './finding';
import type { Detection, Priors } from './infer/detect';
import type { Kept } from './infer/explain';

export async function detectUnlessHeaded(source: ByteSource, priors: Priors): Promise<Detection> {
  return (await import('./headed')).detectUnlessHeaded(source, priors);
}

export interface Checked {
  findings: Finding[];
  /** False for the kinds of layout that the engine cannot judge. */
  isLayoutChecked: boolean;
  /** Whether the content has settled the stride, or ruled the layout out. The file's length is then no guide. */
  isStrideSettled: boolean;
}

export async function findFaults(frame: Frame, kept: Kept = {}): Promise<Checked> {
  const { findFaults: find } = await import('./findings');
  const { canExplain, provesStride } = await import('./infer/explain');
  const findings = await find(frame, kept);
  const isRuledOut = findings.some(({ id, severity }) => severity === 'error' && id !== 'truncated');
  return { findings, isLayoutChecked: canExplain(frame.layout), isStrideSettled: isRuledOut || provesStride(kept) };
}
