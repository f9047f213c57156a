import { breathe, type ByteSource } from '../../decode/byte-source';
import { best, chanceOf, clamp } from '../../numbers';
import { coloursOf } from './colours';
import type { Container } from './containers';
import type { Excerpt } from './excerpts';
import { expectsContainer, type Expectation } from './expectation';
import { unalignedFraming, type Framing } from './frames';
import { MIN_LAG } from './lags';
import { rankContainers, type Entrant } from './packing-contest';
import { rowStarts } from './row-start';
import { readStrips, unpackStrips, type Bands } from './strips';
import { rowCoupling } from './texture';

/** What every stage may draw on. */
export interface Evidence {
  source: ByteSource;
  /** The source in a form whose bytes are near where the pixels are. The excerpts are of this. */
  comparable: ByteSource;
  excerpts: Excerpt[];
  /** Bytes after which the packing and the colours repeat along a row. */
  period: number;
  /** Bits in a byte of the file, taken alone. */
  entropy: number;
  expectation: Expectation;
}

/** The file as rows of samples, padding and all. */
export interface Rows {
  stride: number;
  /** Where the first row starts, modulo the stride. */
  origin: number;
  originChance: number;
  entrants: Entrant[];
  strips: Uint8Array[];
  /** The strips, as the first entrant reads them. */
  bands: Bands;
  /** Where rows do not line up from frame to frame. */
  framing?: Framing;
}

/** Finds where rows of this stride start and how they are packed. Each of the two helps to tell the other. */
export async function rowsAt(evidence: Evidence, stride: number, framing?: Framing): Promise<Rows | undefined> {
  const { source, period, expectation } = evidence;
  const size = framing?.filled ?? framing?.frameSize ?? source.size;
  const inFrame = evidence.excerpts
    .map(({ start, bytes }) => ({ start, bytes: bytes.subarray(0, Math.max(0, size - start)) }))
    .filter(({ bytes }) => bytes.length > 2 * stride);
  if (inFrame.length === 0) return undefined;
  const live = Math.max(...inFrame.map(({ start, bytes }) => start + bytes.length));
  const handicapOf = (container: Container): number => {
    if (container.packing === 'pisp1' && evidence.comparable !== source) return 0.8;
    return expectsContainer(expectation, container) ? 0.97 : container.handicap;
  };
  const readings = [];
  for (const { origin, score } of await rowStarts(source, inFrame, size, stride, period, expectation.fields.offset)) {
    const strips = await readStrips(source, {
      start: origin,
      stride,
      rows: Math.floor((live - origin) / stride),
    });
    if (strips.length < 2) continue;
    const entrants = await rankContainers(source, strips, handicapOf);
    // A byte out, big-endian words read as little-endian ones almost as well, so a small gain says nothing.
    readings.push({ origin, strips, entrants, score, cost: Math.log(entrants[0].cost + 0.05) });
  }
  if (readings.length === 0) return undefined;
  const cheapest = Math.min(...readings.map(({ cost }) => cost));
  const scored = readings.map(reading => ({
    ...reading,
    score: reading.score - 60 * Math.max(0, reading.cost - cheapest - 0.04),
  }));
  const chosen = best(scored, ({ score }) => score);
  const originChance = 1 / scored.reduce((sum, { score }) => sum + Math.exp(score - chosen.score), 0);
  const bands = await unpackStrips(source, chosen.strips, chosen.entrants[0].container);
  return {
    stride,
    origin: chosen.origin,
    originChance,
    entrants: chosen.entrants,
    strips: chosen.strips,
    bands,
    framing,
  };
}

/** A mosaic repeats every two rows, so a pitch may be one stride or two. Gives each with its chance, likelier first. */
export async function rowsOfPitch(
  evidence: Evidence,
  lag: number,
): Promise<{ stride: number; chance: number; rows?: Rows }[]> {
  const stride = lag / 2;
  if (!Number.isInteger(stride) || stride < MIN_LAG) return [{ stride: lag, chance: 1 }];
  const rows = await framedRowsAt(evidence, stride);
  if (!rows) return [{ stride: lag, chance: 1 }];
  const { strides } = evidence.expectation;
  const told = Number(strides.includes(stride)) - Number(strides.includes(lag));
  const [{ container }] = rows.entrants;
  const { cfa, chance: sure } = await coloursOf(evidence.source, rows.bands, container);
  // Anything but a mosaic would have matched at half the lag in the first place. In bytes, halved YUYV is a mosaic too.
  const mosaic = cfa === 'RGGB' || cfa === 'GRBG' ? (container.packing === 'u8' ? 0 : 5) : -6.5;
  const chance = chanceOf(clamp(16 * (rowCoupling(rows.bands) - 0.5), -6, 6) + sure * mosaic + 2 * told);
  await breathe(evidence.source);
  return [
    { stride, chance, rows },
    { stride: lag, chance: 1 - chance },
  ].sort((a, b) => b.chance - a.chance);
}

export async function framedRowsAt(evidence: Evidence, stride: number): Promise<Rows | undefined> {
  return rowsAt(evidence, stride, await unalignedFraming(evidence.comparable, stride));
}
