// A finding about the layout is a field in which the best layout beats the stated one by a margin.

import { type ByteSource, partOf } from '../../decode/byte-source';
import type { Frame } from '../../decode/frame';
import type { Layout } from '../../layout/layout';
import { FIELD_NAMES, type LayoutSpec } from '../../layout/spec';
import { amended } from '../amend';
import type { Finding } from '../finding';
import { candidateOf } from './candidate';
import { challenge, fillsFile } from './challenge';
import { outcomesOf } from './confidence';
import { mismatches } from './mismatches';
import { expectationOf } from './expectation';
import { plainVerdict } from './not-picture';
import { streamPayload } from './payload';
import { type Appearance, appearanceOf, showsNothing } from './picture';
import { LONGEST_HEADER } from './propose/frames';
import { rank, type Ranking } from './rank';
import { foreignNamed } from './reasons';
import { LEAST_BYTES, Sample } from './sample';
import type { Scored } from './score';
import { ordered } from './twins';

/** In bits. A layout that is this far behind another is wrong, even if that one is too. */
const FAR_BEHIND = 32;
const LEAST_ROWS = 12;
const LEAST_ROW_BYTES = 32;
const NO_FIELDS = Object.fromEntries(FIELD_NAMES.map(field => [field, undefined]));

export interface Explanation {
  /** Findings about the layout. They share one fix, if there is one. */
  findings: Finding[];
  /** The frame under that fix, or as it was if there is none. */
  frame: Frame;
}

/** An interleaved layout cannot be judged: the rows of its other pictures would pass for padding. */
export function canExplain({ spec }: Layout): boolean {
  return (spec.interleave ?? 1) === 1;
}

/**
 * The stride, if all the likely layouts have one and rows at it follow those above. A layout that is in no table has
 * rows too, so it is no rival here. Only the first frame's top half need be a picture: a plane of low bits may follow.
 */
async function certainStride(sample: Sample, ranking: Ranking): Promise<number | undefined> {
  const [{ scored, chance }] = outcomesOf({ ...ranking, unknown: Infinity }, ({ choice }) => String(choice.stride));
  if (chance <= 0.95) return undefined;
  const { choice } = scored.candidate;
  const top = candidateOf({ ...choice, height: Math.ceil(choice.height / 2), frameSize: sample.size });
  for (const candidate of top ? [scored.candidate, top] : [scored.candidate]) {
    const { verdict } = await appearanceOf(sample, { ...scored, candidate });
    if (verdict === 'picture' || verdict === 'partial') return choice.stride;
  }
  return undefined;
}

async function unexplained(
  sample: Sample,
  ranking: Ranking,
  { candidate }: Scored,
  appearance: Appearance,
): Promise<Finding> {
  // Tiles repeat at their own width, which is no row length.
  const stride = appearance.tiles ? undefined : await certainStride(sample, ranking);
  const certain =
    stride === undefined
      ? ''
      : ` Rows repeat every ${stride} bytes${stride === candidate.choice.stride ? ', as stated' : ''}.`;
  const evidence = appearance.hasRows
    ? 'it is far noisier than other readings, though none of those is certain'
    : 'rows do not follow those above them';
  const message = `This layout does not explain the bytes, and Rawbuf cannot tell which does. ${foreignNamed(appearance)}${certain} As stated, ${evidence}.`;
  return { id: 'unexplained', severity: 'error', message };
}

/** The verdict on a layout. It holds for every frame of the source. */
interface Judgement {
  /** The layout that is better, and the findings that lead to it. */
  repair?: { spec: LayoutSpec; findings: Finding[] };
  /** The findings to report where there is no repair, or it cannot be applied. */
  findings: Finding[];
  /** What the stated layout shows. */
  appearance?: Appearance;
  /** Whether the repair's frames fill the source exactly. */
  isWhole?: boolean;
}

/** Where a caller keeps the judgement of one version of a file under one layout. */
export interface Kept {
  judgement?: Judgement;
}

/** Whether the layout that was judged shows a picture, which it could not at a wrong stride. */
export function provesStride({ judgement }: Kept): boolean {
  return ['picture', 'partial'].includes(judgement?.appearance?.verdict ?? '');
}

/** Judges by the frame's whole source, or by a `part` of it that begins with a frame. */
async function judge(frame: Frame, part?: ByteSource): Promise<Judgement> {
  const nothing = { findings: [] };
  const { spec } = frame.layout;
  const source = part ?? frame.source;
  const expected = expectationOf({ typed: part ? { ...spec, offset: 0 } : spec });
  const { candidate } = expected;
  if (!candidate || source.size < LEAST_BYTES) return nothing;
  const sample = await Sample.of(source);
  if (plainVerdict(sample)) return nothing;

  const ranking = await rank(sample, expected);
  const outcome = await challenge(sample, ranking, candidate);
  if (!outcome) return nothing;
  const { stated, appearance, best, verdict, lead, overrules } = outcome;
  // The channels of a dark frame differ by their black levels, whatever its mosaic.
  const causes = (lead > 0 ? await mismatches(sample, stated, best) : []).filter(
    ({ id }) => verdict !== 'flat' || id !== 'wrong-cfa',
  );
  // An offset within a part is no offset in the file.
  const isPlaced = !part || best.candidate.choice.offset === candidate.choice.offset;
  let repair: Judgement['repair'];
  if (overrules && causes.length > 0 && isPlaced) {
    const { layout } = await ordered(sample, frame.source, best.candidate, expected, part && { offset: spec.offset });
    const findings = causes.map(({ describe, ...cause }) => ({ ...cause, ...describe(layout), fix: layout.spec }));
    repair = { spec: layout.spec, findings };
  }
  const isBeaten = lead > FAR_BEHIND && causes.some(({ severity }) => severity === 'error');
  const isWrong = showsNothing(stated, appearance) || (!stated.isDrawn && appearance.verdict !== 'flat' && isBeaten);
  const findings = isWrong ? [await unexplained(sample, ranking, stated, appearance)] : [];
  return { repair, findings, appearance, isWhole: repair && fillsFile(source.size, best) };
}

/** The judgement's findings, with the frame reopened under its repair. */
async function applied(frame: Frame, { repair, findings }: Judgement): Promise<Explanation> {
  const fixed = repair && (await amended(frame, { ...NO_FIELDS, ...repair.spec }));
  return fixed ? { findings: repair.findings, frame: fixed } : { findings, frame };
}

/** Judges the layout by the file's first frames, whichever is shown. */
export async function explain(frame: Frame, kept: Kept = {}): Promise<Explanation> {
  const { layout, source, sequence } = frame;
  const { offset, frameSize } = layout.spec;
  const nothing = { findings: [], frame };
  if (!canExplain(layout) || layout.height < LEAST_ROWS || layout.planes[0].rowBytes < LEAST_ROW_BYTES) return nothing;
  const payload = sequence.headers ? await streamPayload(source, offset) : undefined;
  const part = payload ?? (offset > LONGEST_HEADER ? partOf(source, offset, Infinity) : undefined);
  const judgement = (kept.judgement ??= await judge(frame, part));
  const whole = await applied(frame, judgement);
  const isSettled = judgement.isWhole || judgement.appearance?.verdict === 'picture';
  if (payload || whole.findings.length === 0 || isSettled || sequence.whole < 3) return whole;
  // In a dump of memory, the rest of the file need be no picture.
  const start = offset + frame.index * frameSize;
  const alone = await judge(frame, partOf(source, start, frameSize));
  const { findings } = await applied(frame, alone);
  return findings.length === 0 && alone.appearance?.verdict === 'picture' ? nothing : whole;
}
