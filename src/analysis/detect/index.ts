import type { ByteSource } from '../../decode/byte-source';
import type { Detection, Priors } from './types';

export type { Candidate, Detection, Priors } from './types';

export function detect(_source: ByteSource, _priors: Priors = {}): Promise<Detection> {
  return Promise.resolve({ candidates: [], unknowns: [] });
}
