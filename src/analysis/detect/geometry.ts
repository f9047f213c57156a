import type { ByteSource } from '../../decode/byte-source';
import { chanceOf } from '../../numbers';
import { counted } from '../../text';
import { foreignRows } from './foreign-rows';
import { alignedFramings, type Framing } from './frames';
import { findPlanes, type Planes } from './planes';
import type { Evidence, Rows } from './rows';
import { isCommonSize, shapeScore } from './sizes';
import type { Raster } from './strips';

/** Where the frames lie. */
export interface Geometry {
  offset: number;
  height: number;
  frameSize: number;
  planes?: Planes;
  /** Log-odds, to compare with other geometries, also of other strides. */
  score: number;
  chance: number;
  reasons: string[];
}

/** What is known of a row's contents. */
export interface RowShape {
  width: number;
  rowBytes: number;
  /** Bytes in a sample, where the rows could be luma. */
  lumaBytes?: number;
}

/** Raspberry Pi's raw captures have a header of 32 KiB. */
const LONGEST_HEADER = 32_768;
/** Hardware rounds heights up to as much as this. */
const HEIGHT_ALIGNMENT = 32;
const MAX_HEIGHT = 65_536;

async function headerBytes(
  source: ByteSource,
  { origin, stride, framing }: Rows,
  shape: RowShape,
  told?: number,
): Promise<number> {
  if (told !== undefined && told % stride === origin && told < source.size / 2) return told;
  const rows = Math.floor(((framing?.frameSize ?? source.size) - origin) / stride);
  const limit = Math.max(5, Math.ceil(LONGEST_HEADER / stride));
  const { count, blank } = await foreignRows(source, { start: origin, stride, rows }, shape.rowBytes, 'top', limit);
  const offset = origin + count * stride;
  if (origin > 0) return offset;
  // Whole rows of something else may be a header, or just the sensor's first lines.
  const isRound = (offset & (offset - 1)) === 0;
  return isCommonSize(shape.width, rows) || (blank && !isRound) || (rows % 2 === 0 && count % 2 === 1) ? 0 : offset;
}

/** The rows of a frame, less any that only fill it up. */
async function pictureRows(source: ByteSource, raster: Raster, shape: RowShape, told?: number): Promise<number> {
  const { rows } = raster;
  if (told !== undefined && told <= rows && rows - told < HEIGHT_ALIGNMENT) return told;
  if (isCommonSize(shape.width, rows)) return rows;
  const { count } = await foreignRows(source, raster, shape.rowBytes, 'bottom', HEIGHT_ALIGNMENT);
  return (rows - count) % 2 === 0 || rows % 2 === 1 ? rows - count : rows;
}

/** The ways to cut the rows into a header, frames and planes, likeliest first. */
export async function geometriesOf(
  { source, comparable, expectation }: Evidence,
  rows: Rows,
  shape: RowShape,
  oneFrame: boolean,
): Promise<Geometry[]> {
  const { fields, layout } = expectation;
  const { stride } = rows;
  const offset = await headerBytes(comparable, rows, shape, fields.offset);
  const raster = { start: offset, stride, rows: Math.floor((source.size - offset + stride - shape.rowBytes) / stride) };
  const toldRows = [fields.height, layout && layout.spec.frameSize / layout.spec.stride]
    .filter(count => count !== undefined)
    .filter(Number.isInteger);
  const whole: Framing = { frameSize: raster.rows * stride, score: 0 };
  const cut = rows.framing || oneFrame ? [] : await alignedFramings(comparable, raster, shape.width, toldRows);
  const isTold = ({ frameSize }: Framing): boolean => toldRows.includes(frameSize / stride);
  const framings = rows.framing
    ? [rows.framing]
    : [
        whole,
        ...cut.filter(
          (one, rank) =>
            (rank < 6 && one.score > -4) || isTold(one) || isCommonSize(shape.width, one.frameSize / stride),
        ),
      ];

  const geometries: Geometry[] = [];
  for (const framing of framings) {
    const { frameSize } = framing;
    const frame = {
      ...raster,
      rows: Math.floor(((framing.filled ?? frameSize) - (rows.framing ? offset : 0)) / stride),
    };
    const planes =
      shape.lumaBytes && frame.rows < 8 * shape.width
        ? await findPlanes(source, frame, shape.rowBytes, shape.lumaBytes)
        : undefined;
    const allocated = Math.min(MAX_HEIGHT, planes?.lumaRows ?? frame.rows);
    // A file too short for the frame that it is said to hold was cut off.
    const isCutOff =
      framing === whole && !planes && layout?.raw && layout.spec.stride === stride && layout.spec.height > allocated;
    const height = isCutOff
      ? layout.spec.height
      : await pictureRows(comparable, { ...frame, rows: allocated }, shape, fields.height);
    // Several frames together recur as well as one does.
    const isMultiple = cut.some(
      other =>
        other.frameSize < frameSize &&
        frameSize % other.frameSize === 0 &&
        other.score > Math.max(2, framing.score - 2.5) &&
        shapeScore(shape.width, other.frameSize / stride) > -2,
    );
    const score =
      framing.score +
      shapeScore(shape.width, height) +
      Math.min(6, planes?.score ?? 0) +
      5 * Number(height === fields.height) -
      4 * Number(isMultiple);
    const reasons = [
      offset > 0 ? `Rows start after a header of ${counted(offset, 'byte')}.` : undefined,
      framing.reason,
      isCutOff ? `The file ends after ${allocated} of the ${height} rows expected.` : undefined,
      planes?.reason,
      height < allocated
        ? `The last ${counted(allocated - height, 'row')} of ${allocated} ${allocated - height > 1 ? 'hold' : 'holds'} no picture.`
        : undefined,
    ];
    const chance = (planes ? chanceOf(planes.score + 1) : 1) * (height < allocated ? 0.85 : 1);
    geometries.push({
      offset,
      height,
      frameSize: Math.max(frameSize, height * stride),
      planes,
      score,
      chance,
      reasons: reasons.filter(reason => reason !== undefined),
    });
  }
  geometries.sort((a, b) => b.score - a.score);
  const total = geometries.reduce((sum, { score }) => sum + Math.exp(score - geometries[0].score), 0);
  return geometries.map(geometry => ({
    ...geometry,
    chance: (geometry.chance * Math.exp(geometry.score - geometries[0].score)) / total,
  }));
}
