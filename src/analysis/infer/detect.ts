// Detection is the ranking, put into words. docs/detection.md explains the score.

import type { ByteSource } from '../../decode/byte-source';
import { openFrame } from '../../decode/frame';
import { CERTAIN } from '../../layout/colour-pairs';
import type { Layout } from '../../layout/layout';
import type { LayoutSpec } from '../../layout/spec';
import { counted } from '../../text';
import { isSameLayout } from './candidate';
import { challenge, upholding } from './challenge';
import { outcomesOf, viewOf } from './confidence';
import { type Expectation, expectationOf, type Priors } from './expectation';
import { isRandom, plainVerdict } from './not-picture';
import { streamPayload } from './payload';
import { appearanceOf, showsNothing } from './picture';
import { rank } from './rank';
import { foreignNamed, reasonsFor, wordUseOf } from './reasons';
import { LEAST_BYTES, Sample } from './sample';
import type { Scored } from './score';
import { signatureOf } from './signatures';
import { isStackOf } from './tiles';
import { ordered, type Ordered } from './twins';

export type { Priors };

export interface Guess {
  /** With every field resolved. */
  layout: LayoutSpec;
  /** The chance, from 0 to 1, that this shows the true picture, leaving open what `unknowns` names. */
  confidence: number;
  /** The chance that red and blue (or U and V) are the right way round, by the scene alone. Absent for grey, and where no picture shows. */
  colourOrder?: number;
  reasons: string[];
  frames: number;
}

export interface Detection {
  /** Best first and visibly different; empty for no picture. */
  candidates: Guess[];
  /** What the file is instead, as a sentence. */
  notPicture?: string;
  /** Sentences on what these bytes cannot tell. */
  unknowns: string[];
}

const MOST_GUESSES = 6;
/** The chance that it takes to be offered: as the best guess, and as a runner-up. */
const LEAST_CHANCE = { best: 0.02, other: 0.01 };
/** Limits to the confidence. A flat field fits any size, and a drawn pattern many formats. */
const MOST_CHANCE = { picture: 0.99, drawn: 0.75, partial: 0.5, flat: 0.5, garbled: 0.2 };

function noPicture(notPicture: string): Detection {
  return { candidates: [], notPicture, unknowns: [] };
}

function unknownsOf(
  sample: Sample,
  scored: Scored,
  isFlat: boolean,
  { layout, twin, isStated, colourOrder = 0.5 }: Ordered,
  expected: Expectation,
): string[] {
  const pair = layout.format.model === 'yuv' ? 'U from V' : 'red from blue';
  const words = layout.raw && wordUseOf(sample, scored.candidate);
  const isDim = words && (isFlat || words.headroom > 0) && layout.raw?.depth !== expected.depth;
  return [
    twin && !isStated && colourOrder < CERTAIN && `Only the scene tells ${pair}: if the colours look wrong, swap them.`,
    layout.format.model === 'yuv' && 'The bytes do not tell the YUV matrix or range.',
    isFlat && 'With no scenery in the frame, the bytes hardly tell its size.',
    isDim && 'The samples do not reach full scale, so the depth may be greater than it seems.',
  ].filter(unknown => typeof unknown === 'string');
}

/** Works out a buffer's layout from a bounded sample of its bytes. */
export async function detect(file: ByteSource, priors: Priors = {}): Promise<Detection> {
  const payload = await streamPayload(file);
  const source = payload ?? file;
  const signature = await signatureOf(source);
  if (signature) return noPicture(signature);
  if (source.size === 0) return noPicture('The file is empty.');
  if (source.size < LEAST_BYTES)
    return noPicture(`At ${counted(source.size, 'byte')}, this is too small to tell a layout from.`);
  const sample = await Sample.of(source);
  const plain = plainVerdict(sample);
  if (plain) return noPicture(plain);

  const expected = expectationOf(priors);
  const ranked = await rank(sample, expected);
  const challenged = expected.candidate && (await challenge(sample, ranked, expected.candidate));
  const ranking = challenged ? upholding(ranked, challenged) : ranked;
  const detection: Detection = { candidates: [], unknowns: [] };
  const add = async (layout: Layout, chance: number, reasons: string[], order?: number): Promise<void> => {
    const [confidence, colourOrder] = [chance, order ?? 0].map(share => Math.round(1000 * share) / 1000);
    const { sequence } = await openFrame(file, layout);
    detection.candidates.push({
      layout: layout.spec,
      confidence,
      ...(order !== undefined && { colourOrder }),
      reasons,
      frames: sequence.count,
    });
  };
  let leaders = 1;
  for (const outcome of outcomesOf(ranking, viewOf)) {
    const { scored } = outcome;
    const isBest = detection.candidates.length === 0;
    const isStated = expected.candidate !== undefined && isSameLayout(scored.candidate, expected.candidate);
    if (detection.candidates.length === MOST_GUESSES) break;
    if (!(isStated && isBest) && outcome.chance < LEAST_CHANCE[isBest ? 'best' : 'other']) continue;
    if (isStackOf(challenged?.appearance.tiles, scored.candidate)) continue;
    const seen = isStated && challenged ? challenged.appearance : await appearanceOf(sample, scored);
    const { verdict } = seen;
    if (!(isStated && isBest) && verdict === 'garbled') continue;
    const chance = outcome.chance * MOST_CHANCE[verdict === 'picture' && scored.isDrawn ? 'drawn' : verdict];
    const order = await ordered(
      sample,
      file,
      scored.candidate,
      expected,
      isStated ? expected.layout?.spec : payload && { offset: 0 },
    );
    if (showsNothing(scored, seen)) {
      await add(order.layout, chance, ['This is the stated layout, but it shows no picture.']);
      detection.unknowns = [`No likely layout explains these bytes. ${foreignNamed(seen)}`];
      continue;
    }
    const reasons = reasonsFor(sample, scored, ranking.all);
    if (payload) reasons.push('Each frame has a header of v4l2-ctl --stream-to-hdr.');
    await add(order.layout, chance, reasons, order.colourOrder);
    if (!isBest) continue;
    detection.unknowns = unknownsOf(sample, scored, verdict === 'flat', order, expected);
    if (order.twin) leaders++;
    const pair = order.layout.format.model === 'yuv' ? 'U and V' : 'red and blue';
    if (order.twin)
      await add(
        order.twin,
        chance,
        [`The best guess with ${pair} exchanged.`, ...reasons],
        1 - (order.colourOrder ?? 0.5),
      );
  }
  // A runner-up that shows no clear picture has lost some of its chance.
  const runnersUp = detection.candidates.splice(leaders).sort((a, b) => b.confidence - a.confidence);
  if (detection.candidates.length > 0) return { ...detection, candidates: [...detection.candidates, ...runnersUp] };
  return noPicture(
    isRandom(sample) ? 'These bytes are random, compressed or encrypted.' : 'No rows of a picture show in these bytes.',
  );
}
