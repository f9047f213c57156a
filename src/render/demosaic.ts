import { channelIndexAt, type BayerOrder } from '../formats/cfa';
import { tileIndex, type TileRegion } from '../layout/tile';
import { clampLinear } from './tone';

/** Where a row's red or blue goes in a pixel, where that of the rows beside it goes, and which columns are green. */
function rowColours(order: BayerOrder, y: number): { own: number; other: number; greenParity: number } {
  const first = channelIndexAt(order, 0, y);
  const own = first < 2 ? 0 : 2;
  return { own, other: 2 - own, greenParity: first === 1 || first === 2 ? 0 : 1 };
}

function cornerSum(mosaic: Uint16Array, at: number, pitch: number): number {
  return mosaic[at - pitch - 1] + mosaic[at - pitch + 1] + mosaic[at + pitch - 1] + mosaic[at + pitch + 1];
}

/** Linear red, green and blue of a tile's own pixels, interleaved. `mosaic` includes the apron. */
export function demosaicBilinear(mosaic: Uint16Array, tile: TileRegion, order: BayerOrder): Uint16Array {
  const { width, height } = tile;
  const pitch = tileIndex(tile, 0, 1) - tileIndex(tile, 0, 0);
  const rgb = new Uint16Array(3 * width * height);
  for (let y = 0; y < height; y++) {
    const { own, other, greenParity } = rowColours(order, y);
    for (let x = 0, at = tileIndex(tile, 0, y), out = 3 * y * width; x < width; x++, at++, out += 3) {
      const across = mosaic[at - 1] + mosaic[at + 1];
      const down = mosaic[at - pitch] + mosaic[at + pitch];
      if ((x & 1) === greenParity) {
        rgb[out + own] = (across + 1) >> 1;
        rgb[out + 1] = mosaic[at];
        rgb[out + other] = (down + 1) >> 1;
      } else {
        rgb[out + own] = mosaic[at];
        rgb[out + 1] = (across + down + 2) >> 2;
        rgb[out + other] = (cornerSum(mosaic, at, pitch) + 2) >> 2;
      }
    }
  }
  return rgb;
}

/**
 * Malvar, He and Cutler's linear correction: the detail of the channel measured at a pixel is added to the two that
 * were interpolated there. It gives back most of the sharpness that a reduced mosaic loses to its wide windows.
 */
export function demosaicCorrected(mosaic: Uint16Array, tile: TileRegion, order: BayerOrder): Uint16Array {
  const rgb = demosaicBilinear(mosaic, tile, order);
  const pitch = tileIndex(tile, 0, 1) - tileIndex(tile, 0, 0);
  for (let y = 0; y < tile.height; y++) {
    const { own, other, greenParity } = rowColours(order, y);
    for (let x = 0, at = tileIndex(tile, 0, y), out = 3 * y * tile.width; x < tile.width; x++, at++, out += 3) {
      const twice = 2 * mosaic[at];
      const across = twice - mosaic[at - 2] - mosaic[at + 2];
      const down = twice - mosaic[at - 2 * pitch] - mosaic[at + 2 * pitch];
      if ((x & 1) === greenParity) {
        const corners = 2 * twice - cornerSum(mosaic, at, pitch);
        rgb[out + own] = clampLinear(rgb[out + own] + ((2 * (corners + across) - down) >> 4));
        rgb[out + other] = clampLinear(rgb[out + other] + ((2 * (corners + down) - across) >> 4));
      } else {
        rgb[out + 1] = clampLinear(rgb[out + 1] + ((across + down) >> 3));
        rgb[out + other] = clampLinear(rgb[out + other] + ((3 * (across + down)) >> 4));
      }
    }
  }
  return rgb;
}
