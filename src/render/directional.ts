import { type BayerOrder, channelIndexAt, isGreenAt } from '../formats/cfa';
import { clampLinear } from './tone';

// Gradient-based threshold-free demosaicing (Pekkucuksen and Altunbasak, 2010). It interpolates colour differences,
// trusting each of the four directions by how steady the difference is along it. Planes are walked as one long row:
// what that gets wrong stays within the apron.

/** Green minus the other colour of the line, from neighbours `step` apart. */
function differencesAlong(mosaic: Uint16Array, pitch: number, order: BayerOrder, step: number): Float32Array {
  const differences = new Float32Array(mosaic.length);
  for (let y = 2; y < mosaic.length / pitch - 2; y++) {
    let sign = isGreenAt(order, 0, y) ? 1 : -1;
    for (let at = y * pitch, end = at + pitch; at < end; at++, sign = -sign) {
      const other =
        0.5 * (mosaic[at - step] + mosaic[at + step] + mosaic[at]) -
        0.25 * (mosaic[at - 2 * step] + mosaic[at + 2 * step]);
      differences[at] = sign * (mosaic[at] - other);
    }
  }
  return differences;
}

function sumOfFive(values: Float32Array, step: number): Float32Array {
  const sums = new Float32Array(values.length);
  for (let at = 2 * step; at < values.length - 2 * step; at++) {
    sums[at] = values[at - 2 * step] + values[at - step] + values[at] + values[at + step] + values[at + 2 * step];
  }
  return sums;
}

/** For the 5x5 window around each pixel: the inverse square of how much the differences change along `step`. */
function trustAlong(differences: Float32Array, pitch: number, step: number): Float32Array {
  const changes = new Float32Array(differences.length);
  for (let at = step; at < changes.length - step; at++)
    changes[at] = Math.abs(differences[at - step] - differences[at + step]);
  const trust = sumOfFive(sumOfFive(changes, 1), pitch);
  for (let at = 0; at < trust.length; at++) trust[at] = 1 / (trust[at] * trust[at] + 1);
  return trust;
}

/** Fills red, green and blue planes laid out as the mosaic is, apart from DIRECTIONAL_APRON pixels all round. */
export function demosaicDirectional(
  mosaic: Uint16Array,
  pitch: number,
  order: BayerOrder,
  [red, green, blue]: Uint16Array[],
): void {
  const rows = mosaic.length / pitch;
  const [across, down] = [1, pitch].map(step => differencesAlong(mosaic, pitch, order, step));
  const [trustAcross, trustDown] = [trustAlong(across, pitch, 1), trustAlong(down, pitch, pitch)];
  const [sumAcross, sumDown] = [sumOfFive(across, 1), sumOfFive(down, pitch)];
  const firstColoured = (y: number): number => y * pitch + Number(isGreenAt(order, 0, y));

  // At red and blue sites: green minus the site's own colour, and then minus the opposite one.
  const own = new Float32Array(mosaic.length);
  for (let y = 3; y < rows - 3; y++) {
    for (let at = firstColoured(y), end = (y + 1) * pitch; at < end; at += 2) {
      const west = trustAcross[at - 2];
      const east = trustAcross[at + 2];
      const north = trustDown[at - 2 * pitch];
      const south = trustDown[at + 2 * pitch];
      const sum =
        west * sumAcross[at - 2] +
        east * sumAcross[at + 2] +
        north * sumDown[at - 2 * pitch] +
        south * sumDown[at + 2 * pitch];
      own[at] = sum / (5 * (west + east + north + south));
    }
  }
  const opposite = new Float32Array(mosaic.length);
  const fourAt = (at: number, x: number, y: number): number =>
    own[at - y - x] + own[at - y + x] + own[at + y - x] + own[at + y + x];
  for (let y = 4; y < rows - 4; y++) {
    for (let at = firstColoured(y), end = (y + 1) * pitch; at < end; at += 2) {
      opposite[at] = (10 * fourAt(at, 1, pitch) - fourAt(at, 3, pitch) - fourAt(at, 1, 3 * pitch)) / 32;
    }
  }

  for (let y = 5; y < rows - 5; y++) {
    const [ofRow, ofOthers] = channelIndexAt(order, 0, y) < 2 ? [red, blue] : [blue, red];
    for (
      let at = y * pitch, end = at + pitch, coloured = !isGreenAt(order, 0, y);
      at < end;
      at++, coloured = !coloured
    ) {
      const level = coloured ? mosaic[at] + own[at] : mosaic[at];
      const toRow = coloured ? own[at] : (own[at - 1] + own[at + 1] + opposite[at - pitch] + opposite[at + pitch]) / 4;
      const toOthers = coloured
        ? opposite[at]
        : (opposite[at - 1] + opposite[at + 1] + own[at - pitch] + own[at + pitch]) / 4;
      green[at] = clampLinear(level + 0.5);
      ofRow[at] = clampLinear(level - toRow + 0.5);
      ofOthers[at] = clampLinear(level - toOthers + 0.5);
    }
  }
}
