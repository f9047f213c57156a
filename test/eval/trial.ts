// Runs detection and the findings on one case, as opening the file would.

import { type Guess, detect } from '../../src/analysis/infer/detect';
import type { Finding } from '../../src/analysis/finding';
import { findFaults } from '../../src/analysis/findings';
import { memorySource } from '../../src/decode/byte-source';
import { frameOf } from '../support/frames';
import type { CaseWithBytes, SetName } from './cases';

export interface Trial extends CaseWithBytes {
  set: SetName;
  /** The guesses from the bytes alone. */
  candidates: Guess[];
  milliseconds: number;
  /** The first guess when the user types their layout: the believed one, or else the true one. */
  typed?: Guess;
  /** The findings under the typed layout. */
  findings: Finding[];
}

/** Generated dumps are tried for the first guess only. findings.ts covers their findings. */
export async function tryCase(set: SetName, one: CaseWithBytes): Promise<Trial> {
  const source = memorySource(one.bytes);
  const start = performance.now();
  const candidates = set === 'mistyped' ? [] : (await detect(source)).candidates;
  const trial = { ...one, set, candidates, milliseconds: performance.now() - start };
  const stated = one.believed ?? one.spec;
  if (!stated || set === 'made' || set === 'hard') return { ...trial, findings: [] };
  const [typed] = (await detect(source, { typed: stated })).candidates;
  return { ...trial, typed, findings: await findFaults(await frameOf(one.bytes, stated)) };
}
