// A header says where samples lie. What they mean, it often leaves open: the real depth, the filters, the channels.

import { familyOf } from '../../formats/packings';
import { listed } from '../../text';
import { labelInSentence, summarise } from '../../layout/field-text';
import { depthOf, type Layout } from '../../layout/layout';
import { resolveLayout } from '../../layout/resolve';
import { FIELD_NAMES, type LayoutField, type LayoutSpec } from '../../layout/spec';
import type { Hint } from '../hint';
import type { MergedHints } from '../merge';
import type { Header } from './header';
import { readingsOf, resolved, storesAlike } from './storage';

/** The other side of a comparison. */
export interface Counterpart {
  origin: string;
  layout: LayoutSpec;
}

/** What is known of a file apart from its header. */
export interface Claims extends MergedHints {
  /** The fields that the user gave for this very file. Those of a rule or a name may describe a dump beside it. */
  own: readonly LayoutField[];
  /** Kept from an earlier opening, when the file may have held something else. */
  isStored?: boolean;
  other?: Counterpart;
}

/** A buffer that the file's samples may have been taken from. */
interface Likeness {
  origin: string;
  like: Layout;
}

/** A user may state these over any header. */
export const MEANINGS: readonly LayoutField[] = [
  'depth',
  'shift',
  'cfa',
  'decompand',
  'skipRows',
  'interleave',
  'matrix',
  'range',
];

/** Whether the header's words can be narrowed to this. */
function holdsDepth(spec: LayoutSpec, depth: number, shift = 0): boolean {
  const { raw, components } = resolveLayout(spec);
  const word = raw ? familyOf(raw.packing).wordBits : 16;
  return word !== undefined && components[0].sample !== 'float' && depth + shift <= word;
}

/** The buffer that the claims describe by themselves, with the header's format and size where they lack them. */
function claimedBuffer({ layout, sources, isStored }: Claims, header: Header): Likeness | undefined {
  const { packing, depth, sample, cfa, decompand, skipRows, matrix, range, height } = layout;
  // A stored layout has a format even where the user chose none.
  const format = isStored && layout.format === header.layout.format ? undefined : layout.format;
  const origin = [format === undefined ? undefined : sources.format, ...MEANINGS.map(field => sources[field])].find(
    hint => hint,
  )?.origin;
  const size = { width: header.layout.width, height: height ?? header.layout.height };
  const storages = format === undefined ? readingsOf(header) : [{ format, packing, sample }];
  const meanings = { depth, cfa, decompand, skipRows, matrix, range, frameSize: undefined };
  const like = storages.map(storage => resolved({ ...storage, ...size, ...meanings })).find(one => one);
  return like && origin !== undefined ? { origin, like } : undefined;
}

/** The header's reading that has the buffer's channels. */
function readingLike(header: Header, like: Layout | undefined): LayoutSpec {
  const names = ({ components }: Layout): string => components.map(({ name }) => name).join();
  const readings = readingsOf(header);
  const first = (matches: (layout: Layout) => boolean): LayoutSpec | undefined =>
    readings.find(reading => matches(resolveLayout(reading)));
  return (
    (like &&
      (first(layout => names(layout) === names(like)) ?? first(({ format }) => format.model === like.format.model))) ??
    header.layout
  );
}

/** What a buffer implies for the fields that the header leaves open. Its depth must hold every value. */
function implied(header: Header, base: LayoutSpec, like: Layout): { fields: Partial<LayoutSpec>; note?: string } {
  const own = resolveLayout(base);
  if (like.format.model !== own.format.model) return { fields: {} };
  // An array that is as tall as the dump has its leading rows too.
  const skipRows = like.spec.height === base.height ? like.spec.skipRows : undefined;
  const offered = { ...like.spec, cfa: skipRows ? like.spec.cfa : like.mosaic?.pattern };
  const open = (['cfa', 'matrix', 'range'] as const).filter(
    field => header.open.includes(field) && offered[field] !== own.spec[field],
  );
  const fields = { ...Object.fromEntries(open.map(field => [field, offered[field]])), skipRows };
  const [depth, { usedBits }] = [depthOf(like), header];
  const { decompand } = like.spec;
  if (depth === depthOf(own)) return { fields: { ...fields, decompand } };
  if (usedBits === undefined || like.components[0].sample || depth > depthOf(own)) return { fields };
  if (usedBits <= depth && like.components.some(one => one.depth !== depth || one.depth < 8)) {
    const advice = 'To compare their values, export that to NPY too.';
    return { fields, note: `It cannot be read at the depths of ${like.format.name.trim()}'s channels. ${advice}` };
  }
  if (usedBits <= depth) return { fields: { ...fields, depth, decompand } };
  return {
    fields,
    note: `Its values take up to ${usedBits} bits, so it is read at ${depthOf(own)} bits, not ${depth}.`,
  };
}

/** What the user's own fields change. One that does not suit the header's samples is left out. */
function statedMeanings(base: LayoutSpec, claims: Claims, like: Layout | undefined): Partial<LayoutSpec> {
  const given = Object.fromEntries(claims.own.map(field => [field, claims.layout[field]])) as Partial<LayoutSpec>;
  if (given.format !== undefined && like?.raw) {
    if (like.mosaic) given.cfa ??= like.raw.cfa;
    if (given.shift) given.depth ??= like.raw.depth;
  }
  return MEANINGS.filter(field => given[field] !== undefined).reduce((stated: Partial<LayoutSpec>, field) => {
    const tried: Partial<LayoutSpec> = { ...stated, [field]: given[field] };
    // Interleaved pictures share the header's rows between them.
    if (tried.interleave) tried.height = base.height / tried.interleave;
    const fits = (field !== 'depth' && field !== 'shift') || holdsDepth(base, tried.depth ?? 8, tried.shift);
    return fits && resolved({ ...base, ...tried }) ? tried : stated;
  }, {});
}

/**
 * Whether the stated format agrees with the layout in force. A format of 16-bit words is the usual way to name a depth
 * and a CFA order, so it also agrees with big-endian words.
 */
function formatAgrees(like: Layout | undefined, inForce: Layout): boolean {
  if (!like?.raw || !inForce.raw) return like?.format === inForce.format;
  const { packing } = inForce.raw;
  return like.raw.packing === packing || (like.raw.packing === 'le16' && packing === 'be16');
}

function overruledNote(
  { layout, sources, own }: Claims,
  like: Layout | undefined,
  settled: LayoutSpec,
): string | undefined {
  const inForce = resolveLayout(settled);
  const differs = (field: LayoutField): boolean =>
    field === 'format'
      ? !formatAgrees(like, inForce)
      : String(layout[field]) !== String(inForce.spec[field] ?? (layout[field] === 0 ? 0 : undefined));
  const lost = FIELD_NAMES.filter(field => own.includes(field) && sources[field] && differs(field));
  if (lost.length === 0) return undefined;
  const labels = lost.map(labelInSentence);
  const advice = `To read the file as stated, give a whole layout with an offset: its samples begin at ${inForce.spec.offset}.`;
  return `The header overrules the stated ${listed(labels, 'and')}. ${advice}`;
}

/** A layout that is built up from its header's, with the hint that each field came from. */
class Draft {
  layout: LayoutSpec;
  readonly sources: MergedHints['sources'] = {};
  /** The notes of the header's own hint, which later steps add to. */
  readonly notes: string[];

  constructor(
    readonly header: Header,
    /** The header's reading that the draft starts from. */
    readonly base: LayoutSpec,
  ) {
    this.layout = base;
    this.notes = [...header.notes];
    this.take({ origin: `the ${header.kind} header`, layout: base, notes: this.notes });
  }

  take(hint: Hint): void {
    for (const field of FIELD_NAMES.filter(name => hint.layout[name] !== undefined)) {
      this.layout = { ...this.layout, [field]: hint.layout[field] };
      this.sources[field] = hint;
    }
  }

  /** Whether the field has a value yet. A shift settles the depth too. */
  isSettled(field: LayoutField): boolean {
    return (field === 'depth' ? (this.layout.depth ?? this.layout.shift) : this.layout[field]) !== undefined;
  }
}

/**
 * Takes the user's own format if it only reorders the channels, as for OpenCV's arrays, which are B, G, R. A dump's
 * name says nothing of that: an export of BGR3 is R, G, B.
 */
function takeChannelOrder(draft: Draft, claims: Claims, claimed: Likeness | undefined): void {
  const { header, base, notes } = draft;
  const { format } = claims.layout;
  const isReordered = claims.own.includes('format') && header.open.includes('format') && !claimed?.like.raw;
  if (isReordered && format !== undefined && format !== base.format && storesAlike(base, { ...base, format }))
    draft.take({ origin: claimed?.origin ?? '', layout: { format }, notes });
}

/** Takes the meanings that the user stated, with a note if their depth cuts off some values. */
function takeStatedMeanings(draft: Draft, claims: Claims, claimed: Likeness | undefined): void {
  const stated = statedMeanings(draft.layout, claims, claimed?.like);
  for (const field of FIELD_NAMES.filter(name => name in stated)) {
    const origin = (claims.sources[field] ?? claims.sources.format ?? claims.sources.interleave)?.origin ?? '';
    draft.take({ origin, layout: { [field]: stated[field] }, notes: [] });
  }
  const { usedBits = 0 } = draft.header;
  if (stated.depth && usedBits > stated.depth + (stated.shift ?? 0))
    draft.notes.push(`Its values take up to ${usedBits} bits, and those above the stated depth are left out.`);
}

/** Takes what a buffer implies for the fields that are still open, unless the layout would then be refused. */
function takeImplied(draft: Draft, { origin, like }: Likeness): void {
  const { fields, note } = implied(draft.header, draft.base, like);
  if (note && !draft.isSettled('depth') && !draft.notes.includes(note)) draft.notes.push(note);
  const open = FIELD_NAMES.filter(field => fields[field] !== undefined && !draft.isSettled(field));
  const taken = Object.fromEntries(open.map(field => [field, fields[field]]));
  if (open.length === 0 || !resolved({ ...draft.layout, ...taken })) return;
  const notes = [`Took what the header leaves open from ${origin}: ${summarise(taken)}.`];
  draft.take({ origin, layout: taken, notes });
}

/** The buffer on the other side of a comparison, if there is one and its layout is valid. */
function comparedBuffer({ other }: Claims): Likeness | undefined {
  const like = other && resolved(other.layout);
  return like && { origin: other.origin, like };
}

/** The header's layout. What it leaves open comes from the claims, and then from the other side of a comparison. */
export function underHeader(header: Header, claims: Claims): MergedHints {
  const claimed = claimedBuffer(claims, header);
  const buffers = [claimed, comparedBuffer(claims)].filter(one => one !== undefined);
  const draft = new Draft(header, readingLike(header, buffers.at(0)?.like));
  takeChannelOrder(draft, claims, claimed);
  takeStatedMeanings(draft, claims, claimed);
  for (const buffer of buffers) takeImplied(draft, buffer);
  const overruled = claims.isStored ? undefined : overruledNote(claims, claimed?.like, draft.layout);
  if (overruled) draft.notes.push(overruled);
  return { layout: draft.layout, sources: draft.sources };
}
