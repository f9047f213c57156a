import { type Cfa, CFAS } from './cfa';
import type { Range } from './colour';
import type { PackingName } from './packings';
import { type Format, FORMATS, type RawFormat } from './table';

/** What a name stands for: a V4L2 format, amended where V4L2 has no code for it. */
export interface FormatMatch {
  format: Format;
  overrides: { packing?: PackingName; depth?: number; shift?: number; cfa?: Cfa; range?: Range };
  /** What the name leaves open, or what else it means elsewhere. */
  note?: string;
  open?: 'packing' | 'cfa';
}

const RAW_FORMATS = FORMATS.filter((format): format is RawFormat => format.model === 'raw' && !format.unsupported);

const BY_CFA = new Map(CFAS.map(cfa => [cfa, RAW_FORMATS.filter(format => format.cfa === cfa)]));

export function formatFor(packing: PackingName, depth: number, cfa: Cfa): FormatMatch {
  const alike = BY_CFA.get(cfa) ?? [];
  const exact = alike.find(format => format.packing === packing && format.depth === depth);
  if (exact) return { format: exact, overrides: {} };
  // The table lists the plain formats first, by rising depth.
  const [format] = alike.filter(candidate => candidate.depth >= depth);
  return {
    format,
    overrides: { ...(format.packing !== packing && { packing }), ...(format.depth !== depth && { depth }) },
  };
}
