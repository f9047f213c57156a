import { lookUpFormat } from '../formats/lookup';
import { FIELD_NAMES, FORMAT_DETAILS, isComplete, type LayoutField, type LayoutSpec } from '../layout/spec';
import type { Hint } from './hint';

export interface MergedHints {
  layout: Partial<LayoutSpec>;
  /** The hint that gave each field. */
  sources: Partial<Record<LayoutField, Hint>>;
}

const FRAME_DETAILS: readonly LayoutField[] = ['frameSize', 'planeRows'];

/** The fields of a hint that describe some other buffer than the one that stronger hints have settled. */
function overruledFields({ layout }: Hint, settled: Partial<LayoutSpec>, isName: boolean): readonly LayoutField[] {
  const differs = (field: 'width' | 'height'): boolean =>
    (settled[field] ?? layout[field]) !== (layout[field] ?? settled[field]);
  const otherFormat =
    settled.format !== undefined &&
    (layout.format === undefined
      ? isName
      : lookUpFormat(layout.format)?.format !== lookUpFormat(settled.format)?.format);
  if (
    isName ? isComplete(settled) && (differs('width') || layout.width === undefined) : otherFormat && differs('width')
  ) {
    return FIELD_NAMES;
  }
  return [...(otherFormat ? FORMAT_DETAILS : []), ...(differs('width') || differs('height') ? FRAME_DETAILS : [])];
}

/** Field by field, an earlier hint wins, and the file's name comes last. */
export function mergeHints(hints: (Hint | undefined)[], named?: Hint): MergedHints {
  const layout: Record<string, unknown> = {};
  const sources: MergedHints['sources'] = {};
  for (const hint of [...hints, named]) {
    if (!hint) continue;
    const overruled = overruledFields(hint, layout, hint === named);
    for (const field of FIELD_NAMES) {
      if (hint.layout[field] === undefined || field in layout || overruled.includes(field)) continue;
      layout[field] = hint.layout[field];
      sources[field] = hint;
    }
  }
  return { layout, sources };
}

/**
 * Whether the file's name could add anything: a complete layout takes fields from it only if it gives the same width.
 * Parsing a name takes milliseconds.
 */
export function nameMayCount(name: string, { layout }: MergedHints): boolean {
  return !isComplete(layout) || name.includes(String(layout.width));
}

/** The notes of the hints in force. Most notes are about a format, so they are dropped if it is overruled. */
export function notesOf({ sources }: MergedHints): string[] {
  const inForce = (hint: Hint): boolean =>
    hint === sources.format ? !(hint.packingOpen && sources.packing) : hint.layout.format === undefined;
  return [...new Set(Object.values(sources))].filter(inForce).flatMap(hint => hint.notes);
}
